import { StreamTester, transformWithState } from 'tws-tester';
import { followRows } from '../../../src/inspect/picture/follow-rows.js';
import { pictureOf } from '../../../src/inspect/picture/picture.js';
import { internalsOf } from '../../../src/testers/internals.js';

export const NINE = Date.parse('2026-03-02T09:00:00Z');
/** Minutes after nine o'clock. */
export const at = (minutes) => NINE + minutes * 60_000;
export const row = (k, minutes) => ({ k, ts: minutes === null ? null : new Date(at(minutes)) });

/** Each key has one timer, 30 minutes after its latest row. The watermark's delay is 10 minutes. */
export const sessions = transformWithState({
  processor: () => ({
    init(handle) {
      this.handle = handle;
    },
    handleInputRows(_key, rows) {
      const timers = [...this.handle.listTimers()];
      for (const timer of timers) this.handle.deleteTimer(timer);
      const ends = [...rows].filter(({ ts }) => ts).map(({ ts }) => +ts + 30 * 60_000);
      if (timers.length + ends.length > 0) this.handle.registerTimer(Math.max(...timers, ...ends));
    },
    *handleExpiredTimer(k, _clocks, timer) {
      // As many processors do, it clears its timers, the one that is firing included.
      this.handle.deleteTimer(timer.getExpiryTimeInMs());
      yield { k, end: new Date(timer.getExpiryTimeInMs()) };
    },
  }),
  groupBy: 'k',
  timeMode: 'EventTime',
  watermark: { column: 'ts', delay: '10 minutes' },
  inputStructType: 'k string, ts timestamp',
});

/** The watermarks of these batches are 0, 09:00, 09:50 and then 09:50. Only batch 2 has a line for late rows, at 09:00. */
export const SESSION_BATCHES = [
  [row('a', 0), row('b', 10)],
  [row('a', 60), row('b', 5)],
  [row('c', 55), row('c', -20)],
];

/** Runs the batches, and gives what a page would receive from its worker. */
export function pictureAfter(job, batches, { follow = true, ...options } = {}) {
  const stream = new StreamTester(job, options);
  const followed = follow ? followRows(internalsOf(stream)) : undefined;
  for (const batch of batches) {
    if (typeof batch === 'function') batch(stream);
    else stream.batch(batch);
  }
  return structuredClone(pictureOf(internalsOf(stream), followed));
}
