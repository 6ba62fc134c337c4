import type { MicroBatches } from '../../engine/micro-batches.js';
import { SECOND_WATERMARK_REMEDY, type WatermarkStep } from '../../engine/watermarks.js';
import { nodesOf, sourcesOf } from '../../job/plan.js';
import { eventTimeRemedy } from '../../job/query/shape.js';
import { timeText } from '../../schema/show/phrases.js';
import { showValue } from '../../support/show-value.js';
import type { Inspected } from '../inspected.js';

/** The rows that would move a query's watermark to `time`, as the subject of a sentence. */
export function watermarkTo({ batches }: Inspected, time: number): string {
  const { watermarks, state } = batches!;
  const at = ({ node }: WatermarkStep): string => `at ${timeText(time + node.delayMs)} or later`;
  if (watermarks.steps.length === 1) return `a row ${at(watermarks.steps[0]!)}, for any key,`;
  const behind = watermarks.steps.filter((_, index) => (state.ownWatermarks[index] ?? 0) < time);
  return `a row ${[...new Set(behind.map((step) => `${at(step)} ${placeOf(step)}`))].join(', with one ')},`;
}

/** Which of several watermarks holds the query's back. */
export function heldBackWatermark({ watermarks, state }: MicroBatches): string[] {
  const steps = watermarks.steps.map((step, index) => ({ step, own: state.ownWatermarks[index] }));
  const latest = Math.max(state.watermark, ...steps.map(({ own }) => own ?? 0));
  const sentences = steps
    .filter(({ own = 0 }) => own <= state.watermark && latest > state.watermark)
    .map(({ step, own }) => {
      const reason =
        own === undefined
          ? `no row has come ${placeOf(step)} in this run`
          : `the latest row ${placeOf(step)} was at ${timeText(own + step.node.delayMs)}`;
      return `The watermark is held back at ${timeText(state.watermark)}, though other rows would put it at ${timeText(latest)}: ${reason}, and a query's watermark is the least of those of its steps.`;
    });
  const second = watermarks.steps.find(({ isRedefinition }) => isRedefinition);
  if (second) {
    sentences.push(
      `withWatermark(${showValue(second.node.column)}) is a second watermark. It holds the query's at 0 until a row reaches it, so timers and windows before it wait, and then Spark fails the query. ${SECOND_WATERMARK_REMEDY}`,
    );
  }
  return [...new Set(sentences)];
}

function placeOf({ node }: WatermarkStep): string {
  const operator = nodesOf(node).find((each) => 'key' in each);
  if (operator) return `out of ${operator.method}()`;
  const names = sourcesOf(node).flatMap(({ name }) => name ?? []);
  return names.length > 0
    ? `from source ${names.map((name) => showValue(name)).join(' or ')}`
    : `in column ${showValue(node.column)}`;
}

/** An operator that sees the watermark, but has no column by which to tell late rows. */
export function lostEventTime({ operator }: Inspected): string[] {
  const shape = operator?.node.inputs[0]!.shape;
  const isBlind =
    operator?.dropsLateRows && shape!.eventTimes.length === 0 && shape!.lostEventTimeAt !== undefined;
  return isBlind ? [`It drops no late rows. ${eventTimeRemedy(shape!)}`] : [];
}
