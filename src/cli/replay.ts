import type { BatchRows } from '../engine/stages.js';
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
  input: AsyncIterable<InputBatch>,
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
      await deliver(rows, await engine.process(bySource(rows), processingTime));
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

function bySource(rows: readonly InputRow[]): BatchRows {
  const sources = new Map<string | undefined, unknown[]>();
  let name: string | undefined;
  let own: unknown[] | undefined;
  for (const { source, row } of rows) {
    if (!own || source !== name) sources.set((name = source), (own = sources.get(source) ?? []));
    own.push(row);
  }
  return sources;
}

const placeOf = ({ line, file }: InputRow): string => `line ${line} of ${file}`;

function placeOfBatch(rows: readonly InputRow[]): string {
  const names = [...new Set(rows.map(({ source }) => source))];
  if (names.length > 1) {
    const parts = names.map((name) => placeOfBatch(rows.filter(({ source }) => source === name)));
    return `the batch of ${parts.map((part) => part.replace(/^the batch (of |from )/, '')).join(' and ')}`;
  }
  const [first, last] = [rows[0]!, rows.at(-1)!];
  if (first.file !== last.file) return `the batch from ${placeOf(first)} to ${placeOf(last)}`;
  return first.line === last.line
    ? placeOf(first)
    : `the batch of lines ${first.line} to ${last.line} of ${first.file}`;
}
