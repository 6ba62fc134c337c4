import type { PartitionPhase } from '../../engine/operators/operator.js';
import { labelOf, type Inspected } from '../../inspect/inspected.js';
import { keyText, timeText } from '../../schema/show/phrases.js';
import { showValue } from '../../support/show-value.js';
import { isObject } from '../../support/value-kinds.js';
import type { ClockedBatch } from './run.js';

/** What a job threw, and where in a run. */
export class BatchError extends Error {
  constructor(
    readonly thrown: unknown,
    readonly batch: ClockedBatch,
    readonly handler: string | undefined,
  ) {
    super('A batch failed');
  }
}

const HANDLERS = {
  init: 'init',
  initialState: 'handleInitialState',
  rows: 'handleInputRows',
  timer: 'handleExpiredTimer',
  close: 'close',
};

/** The call that an operator is in. Ask before its batch is rolled back. */
export function handlerText(holder: Inspected, phase: PartitionPhase): string {
  const isFunction = holder.operator!.node.kind === 'groupFunction';
  const label = labelOf(holder);
  const handler = (isFunction ? 'func' : HANDLERS[phase]) + (label ? ` of ${label}` : '');
  const call = holder.store.query.callLog.calls.at(-1);
  if (call?.kind !== phase) return handler;
  const timer =
    phase === 'timer' ? ` and its ${isFunction ? 'timeout' : 'timer'} at ${timeText(call.time!)}` : '';
  return `${handler}, for key ${keyText(call.key)}${timer}`;
}

/** `thrower` is blamed for an error that no batch threw. Batches from `inputLength` on only move time. */
export function describeThrow(
  caught: unknown,
  thrower: string,
  inputLength: number,
): { reason: string; error: unknown } {
  const error = caught instanceof BatchError ? caught.thrown : caught;
  const isError = isObject(error) && typeof error.message === 'string';
  const text = isError ? `${String(error.name)}: ${String(error.message)}` : showValue(error);
  const line = isError ? userLine(String(error.stack)) : undefined;
  const atLine = line ? `, at ${line}` : '';
  if (!(caught instanceof BatchError)) return { reason: `${thrower} threw ${text}`, error };
  const { handler, batch } = caught;
  const clocks = `processing time is ${timeText(batch.processingTime)} and the watermark is ${timeText(batch.watermark)}`;
  const timeOnly =
    batch.index < inputLength ? '' : ` That batch follows the input and has no rows: ${clocks}.`;
  return {
    reason: `The job threw ${text}\nIt was thrown in ${handler ? `${handler}, in ` : ''}batch ${batch.index}${atLine}.${timeOnly}`,
    error,
  };
}

const filesAndLines = (stack: string): [file: string, line: string][] =>
  Array.from(stack.matchAll(/^(?:\s+at (?:.*?\()?|\S*@)(.+):(\d+):\d+\)?$/gm), ([, file, line]) => [
    file!.replaceAll('\\', '/').replace(/^file:\/\//, ''),
    line!,
  ]);

/** The first frame outside this package, whose folder is known from a frame of its own. */
function userLine(stack: string): string | undefined {
  const [ownFile] = filesAndLines(new Error().stack ?? '')[0] ?? [''];
  const ownFolder = ownFile.replace(/(properties\/checks\/)?[^/]*$/, '');
  const frame = filesAndLines(stack).find(
    ([file]) => !file.startsWith(ownFolder) && !/^node:|\/node_modules\//.test(file),
  );
  return frame && `${frame[0].slice(frame[0].lastIndexOf('/') + 1)}:${frame[1]}`;
}
