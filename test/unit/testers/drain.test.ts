import { describe, expect, test } from 'vitest';
import { flatMapGroupsWithState, StreamTester } from 'tws-tester';
import { expectError, harness, jobOf } from '../../support/harness.js';

describe.each([
  ['ProcessingTime', 'processingTime'],
  ['EventTime', 'watermark'],
])('TwsTester in %s', (timeMode, clock) => {
  test('fires each timer at its own time, with those that handlers set', () => {
    const onTimer = ({ key, expiry, handle }) => {
      if (expiry === 10) handle.registerTimer(20);
      return [[key, expiry, tester[clock]]];
    };
    const { tester, run } = harness(undefined, { timeMode, onTimer });
    run('a', (_, handle) => handle.registerTimer(10));
    run('b', (_, handle) => handle.registerTimer(100));
    expect(tester.drain()).toEqual([
      ['a', 10, 10],
      ['a', 20, 20],
      ['b', 100, 100],
    ]);
    expect(tester.drain()).toEqual([]);
  });

  test('timers that never end are an error, which is undone', () => {
    const onTimer = ({ expiry, handle }) => handle.registerTimer(expiry + 5);
    const { tester, run } = harness(undefined, { timeMode, onTimer });
    run('a', (_, handle) => handle.registerTimer(5));
    expectError(() => tester.drain(), 'TIMERS_NEVER_END', "key 'a'");
    expect([tester.peekTimers('a'), tester[clock]]).toEqual([[5], 0]);
  });
});

describe('StreamTester', () => {
  const setTimer = (k, time) => ({ k, ts: 1, act: (_, handle) => handle.registerTimer(time) });

  test('moves the watermark and not processing time, and delivers each batch', async () => {
    const batches = [];
    const stream = new StreamTester(
      jobOf(undefined, { timeMode: 'EventTime', watermark: { column: 'ts', delay: 0 } }),
    );
    stream.batch([setTimer('a', 30), setTimer('b', 20)]);
    stream.foreachBatch(async (rows, id) => batches.push([id, ...rows]));
    await stream.drainAsync();
    expect(batches).toEqual([
      [1, ['b', 20]],
      [2, ['a', 30]],
    ]);
    expect([stream.watermark, stream.processingTime]).toEqual([30, 0]);
  });

  test('leaves the timers of a job that has no watermark, which Spark would never fire', () => {
    const stream = new StreamTester(jobOf(undefined, { timeMode: 'EventTime' }));
    stream.batch([setTimer('a', 30)]);
    expect([stream.drain(), stream.peekTimers('a')]).toEqual([[], [30]]);
  });

  test('goes just past a timeout', () => {
    const stream = new StreamTester(
      flatMapGroupsWithState({
        groupBy: 'k',
        stateStructType: 'long',
        timeoutConf: 'ProcessingTimeTimeout',
        func: (key, _, state) => (state.hasTimedOut ? [key] : state.setTimeoutDuration(10)),
      }),
    );
    stream.batch([{ k: 'a' }]);
    expect([stream.drain(), stream.processingTime]).toEqual([['a'], 11]);
  });
});
