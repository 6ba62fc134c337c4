// A few live jobs that between them use every part of Spark that a bundle needs, for other versions and clients.
import { expect, test } from 'vitest';
import { FIRST, SECOND } from './live-jobs.js';
import { comparable, outputInTester } from './live-support.js';

const buy = (user, item, ms) => ({ user, item, ts: new Date(ms) });
const message = (user, id, minute) => ({
  value: JSON.stringify({ user, id, ts: new Date(minute * 60_000) }),
});
const rowsOf = (k, count) => Array.from({ length: count }, (_, n) => ({ k, n }));
const inRepeatedHour = [FIRST, SECOND].flatMap((at) => [FIRST, SECOND].map((end) => ({ at, span: { end } })));
const timeKeys = (ms) => [FIRST, SECOND, null].map((a) => ({ a, b: null, c: null, ts: new Date(ms) }));
const SMALL_CHUNKS = { 'spark.sql.execution.arrow.maxRecordsPerBatch': 3 };

export const PROCESSORS = {
  shop: {
    batches: [
      [buy('a', 'tea', 1000), buy('a', 'jam', 2000), buy('a', 'tea', 3000), buy('b', 'tea', 6000)],
      [buy('b', 'egg', 12_000)],
      [buy('a', 'jam', 30_000)],
      [],
    ],
  },
  hourly_sessions: {
    batches: [
      [message('a', 1, 1), message('a', 1, 1), message('a', 2, 2), message('bot', 3, 500)],
      [message('b', 4, 100)],
      [message('b', 5, 0)],
    ],
  },
  // The Python host reaches into PySpark's internals for these two.
  whole_chunks: {
    rowType: 'k string, n int',
    settings: SMALL_CHUNKS,
    batches: [[...rowsOf('a', 5), ...rowsOf('b', 4), ...rowsOf('c', 2), ...rowsOf('d', 6)]],
  },
  repeated_hour: {
    settings: SMALL_CHUNKS,
    batches: [[...inRepeatedHour, ...inRepeatedHour], inRepeatedHour],
  },
};

export const WITHOUT_PROCESSORS = {
  group_keys_times: { batches: [timeKeys(1000), timeKeys(9000).slice(2), []] },
  initial_groups: {
    rowType: 'k string, n int',
    batches: [[...rowsOf('a', 2), ...rowsOf('b', 1)], rowsOf('idle', 1)],
  },
  sliding_updates: { batches: [[1, 7, 12].map((n) => ({ k: 'a', n, ts: new Date(n * 60_000) }))] },
};

export const THROWING = { rowType: 'k string, n int', batches: [rowsOf('bad', 1)] };
export const ITS_STACK = /RangeError: no such key\n +at failOn \(\S*live-jobs\.ts:\d+:\d+\)/;

/** A test for each case. `resultOf` gives Spark's answer by the case's name. */
export function testAgainstTester(cases, resultOf) {
  test.each(Object.entries(cases))('%s gives the rows of the tester', (name, { batches }) => {
    const expected = outputInTester(name, batches);
    expect(expected.flat()).not.toEqual([]);
    expect(resultOf(name).errors).toEqual([]);
    expect(resultOf(name).output.map(comparable)).toEqual(expected);
  });
}
