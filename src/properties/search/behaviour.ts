import type { Job } from '../../job/job.js';
import { toSource } from '../../schema/show/to-source.js';
import { isObject } from '../../support/value-kinds.js';
import { BatchError } from '../checks/batch-error.js';
import { Run } from '../checks/run.js';
import type { SourcedBatch } from '../sourced-rows.js';

const FLUSH_ROUNDS = 2;
const MOST_OUTPUT_ROWS = 100;

/** All that a job does with a stream, as text in which each value stands between commas. */
export function behaviourOf(job: Job, stream: readonly SourcedBatch[]): string {
  const run = new Run(job);
  try {
    for (const batch of stream) run.feed(batch);
    const state = run.state().map(({ name, key, value }) => [name, key, value]);
    run.letTimePass(FLUSH_ROUNDS);
    const { emitted, output } = run.trace;
    const rows = (emitted.length > 0 ? emitted : output).slice(-MOST_OUTPUT_ROWS).map(({ row }) => row);
    return toSource([state, rows]).replace(/[[\]{}()]/g, ',');
  } catch (error) {
    const thrown = error instanceof BatchError ? error.thrown : error;
    return `throws ${isObject(thrown) ? String(thrown.condition ?? thrown.name) : ''}`;
  }
}

/** What is left shows which way the job went, whatever it has worked out on the way. */
export const withoutNumbers = (behaviour: string): string =>
  behaviour.replace(/'\d{4}-[\d-]+T[\d:.]+Z'|-?\d[\d.]*(e[+-]\d+)?/g, '#');
