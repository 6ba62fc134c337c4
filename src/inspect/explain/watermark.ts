import { timeText } from '../../schema/show/phrases.js';
import type { Inspected } from '../inspected.js';

/** The rows that would move a query's watermark to `time`, as the subject of a sentence. */
export function watermarkTo({ batches }: Inspected, time: number): string {
  return `a row at ${timeText(time + batches!.watermarks.steps[0]!.node.delayMs)} or later, for any key,`;
}
