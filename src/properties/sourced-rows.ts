// Inside the checks, a batch is one list of rows, each of which knows its source.
import { planOf, type Job } from '../job/job.js';
import { sourcesOf } from '../job/plan.js';
import { invalidArgument } from '../support/arguments.js';
import { isArray, isObject, isPlainObject } from '../support/value-kinds.js';
import { readBatchRows } from '../testers/batch-rows.js';

/** One batch of a stream: `stream.batch(rows, { processingTime })`. */
export interface StreamBatch<Input = unknown, Rows = Input[]> {
  /** In epoch milliseconds. */
  processingTime: number;
  /** With several sources, an array for each. */
  rows: Rows;
}

export interface SourcedRow {
  readonly source: string | undefined;
  readonly row: Record<string, unknown>;
}

export interface SourcedBatch {
  readonly processingTime: number;
  readonly rows: readonly SourcedRow[];
}

/** As `stream.batch` takes them: an array, or with several sources an array for each. */
export type GivenRows = unknown[] | Record<string, unknown[]>;

const namesByJob = new WeakMap<Job, (string | undefined)[]>();

function sourceNamesOf(job: Job): (string | undefined)[] {
  if (!namesByJob.has(job))
    namesByJob.set(
      job,
      sourcesOf(planOf(job).root).map(({ name }) => name),
    );
  return namesByJob.get(job)!;
}

export function toGivenRows(job: Job, rows: readonly SourcedRow[]): GivenRows {
  const names = sourceNamesOf(job);
  if (names.length === 1) return rows.map(({ row }) => row);
  const bySource = new Map(names.map((name): [string, unknown[]] => [name!, []]));
  for (const { source, row } of rows) bySource.get(source!)!.push(row);
  return Object.fromEntries(bySource);
}

export function toGivenBatches(job: Job, stream: readonly SourcedBatch[]): StreamBatch<unknown, GivenRows>[] {
  return stream.map(({ processingTime, rows }) => ({ processingTime, rows: toGivenRows(job, rows) }));
}

export function readBatches(job: Job, stream: unknown): SourcedBatch[] {
  const refuse = (): never => {
    throw invalidArgument(
      'batches',
      'an array of { processingTime, rows }, with epoch ms and plain objects',
      stream,
    );
  };
  const names = sourceNamesOf(job);
  if (!isArray(stream) || stream.length === 0) return refuse();
  return stream.map((batch) => {
    if (!isPlainObject(batch) || !isObject(batch.rows) || !Number.isSafeInteger(batch.processingTime))
      return refuse();
    const rows = [...readBatchRows('checkJob', batch.rows, names)].flatMap(([source, given]) =>
      given.map((row) => ({ source, row: isPlainObject(row) ? row : refuse() })),
    );
    return { processingTime: batch.processingTime as number, rows };
  });
}
