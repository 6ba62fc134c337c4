import { defineProcessor, transformWithState } from 'tws-tester';
import { checkJob } from 'tws-tester/fast-check';
import { errorOf } from '../../support/harness.js';

/** A job that is keyed by `k`, which it adds to `columns`. */
export function keyedJob(columns, handleInputRows, { state, handleExpiredTimer, ...options } = {}) {
  const processor = defineProcessor({ state, handleInputRows, handleExpiredTimer });
  return transformWithState({ processor, groupBy: 'k', inputStructType: `k string, ${columns}`, ...options });
}

export const failureOf = (job, options) => errorOf(() => checkJob(job, { seed: 1, ...options }));

export const rowsOf = ({ batches }) => batches.flatMap(({ rows }) => rows);

/** The values of one column in the shrunk input. */
export const shrunk = (job, column, options) => rowsOf(failureOf(job, options)).map((row) => row[column]);
