import type { InputBatch } from '../ingest/batches.js';
import type { InputRow } from '../ingest/row-reader.js';
import type { Engine, EngineBatch } from './engines/engine.js';
import { jobFailure } from './failure.js';
import { Interrupted } from './interruption.js';
import { OutputClosed, writeData } from './output/write-data.js';
import type { RunContext } from './run-context.js';

/** Told of each step: when the engine has taken it, and when its output has been written. */
export interface StepListener {
  computed(): void;
  delivered(hadInput: boolean): void;
}

/** Sends batches through an engine, and prints what comes out. */
export async function replay(
  input: AsyncIterable<InputBatch> | Iterable<InputBatch>,
  engine: Engine,
  { io: { stdout }, printer, status, summary, interruption, fractionRead }: RunContext,
  listener?: StepListener,
): Promise<void> {
  const deliver = async (rows: readonly InputRow[], batches: readonly EngineBatch[]): Promise<void> => {
    listener?.computed();
    const text = batches
      .map(({ rows, batchId }) => (rows.length > 0 ? printer.batch(rows, batchId) : ''))
      .join('');
    if (text) {
      if (stdout.isTTY) status.clear();
      await interruption.during(writeData(stdout, text));
    }
    summary.add(rows, batches);
    listener?.delivered(rows.length > 0);
    status.progress(summary.inputRows, fractionRead);
  };
  const failure = (when: string, error: unknown): Error =>
    error instanceof OutputClosed || error instanceof Interrupted ? error : jobFailure(when, error);

  for await (const { rows, processingTime } of input) {
    await interruption.check();
    let isIdle = true;
    try {
      for (const batch of engine.idleUntil(processingTime)) {
        await deliver([], [batch]);
        await interruption.check();
      }
      isIdle = false;
      const values = rows.map(({ row }) => row);
      await deliver(rows, await engine.process(values, processingTime));
    } catch (error) {
      throw failure(isIdle ? `on a timer before ${placeOf(rows[0]!)}` : `on ${placeOfBatch(rows)}`, error);
    }
  }
  try {
    for (const batches of engine.finish()) await deliver([], batches);
  } catch (error) {
    throw failure('after the last row', error);
  }
}

const placeOf = ({ line, file }: InputRow): string => `line ${line} of ${file}`;

function placeOfBatch(rows: readonly InputRow[]): string {
  const [first, last] = [rows[0]!, rows.at(-1)!];
  if (first.file !== last.file) return `the batch from ${placeOf(first)} to ${placeOf(last)}`;
  return first.line === last.line
    ? placeOf(first)
    : `the batch of lines ${first.line} to ${last.line} of ${first.file}`;
}
