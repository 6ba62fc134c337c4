import { describe, expect, test } from 'vitest';
import {
  applyInPandasWithState,
  defineProcessor,
  flatMapGroupsWithState,
  readStream,
  StreamTester,
  transformWithState,
  TwsTester,
} from 'tws-tester';
import 'tws-tester/vitest';
import { echo, harness, jobOf } from '../../support/harness.js';

const eventTime = (delay) => ({ timeMode: 'EventTime', watermark: { column: 'ts', delay } });
const processingTime = { timeMode: 'ProcessingTime' };
const timerAt = (time) => (_, handle) => handle.registerTimer(time);
const groupJob = (func, options) =>
  applyInPandasWithState({
    func,
    groupBy: 'k',
    stateStructType: 'int',
    outputStructType: 'n int',
    ...options,
  });

test('a quiet tester says so', () => {
  expect(harness().tester.explain()).toMatch(/^No timer is pending/);
});

describe('a pending timer is told with what would release it, and that does', () => {
  test('on an idle stream in event time', () => {
    const stream = new StreamTester(jobOf(undefined, eventTime(5)));
    stream.process([{ k: 'a', ts: 10, act: timerAt(15) }]);
    stream.advanceProcessingTime('1 hour');
    expect(stream.explain()).toContain(
      "The timer of key 'a' at 15 is pending. The watermark is 5: a row at 20 or later, for any key, releases it",
    );
    expect(stream.process([{ k: 'b', ts: 19, act() {} }])).toEqual([]);
    expect(stream.batch([{ k: 'b', ts: 20, act() {} }])).toEqual([]);
    expect(stream.explain()).toContain('it is due: it fires in the next batch');
    expect(stream.batch()).toEqual([['a', 15]]);
  });

  test.each([
    ['ProcessingTime', 'setProcessingTime', 'advanceProcessingTime(11)'],
    ['EventTime', 'setWatermark', 'setWatermark(15)'],
  ])('in TwsTester, in %s', (timeMode, move, remedy) => {
    const { tester, run } = harness(undefined, { timeMode });
    tester[move](4);
    run('a', timerAt(15));
    run('b', timerAt(2));
    expect(tester.explain({ key: 'a' })).toContain(`${remedy} releases it`);
    expect(tester.explain({ key: 'b' })).toMatch(
      /^The timer of key 'b' at 2 .* fires at the next move of the clock\.$/,
    );
  });

  test('for a timeout, which needs one millisecond more', () => {
    const stream = new StreamTester(
      groupJob((_key, _frames, state) => state.setTimeoutDuration(10), {
        timeoutConf: 'ProcessingTimeTimeout',
      }),
    );
    stream.batch([{ k: 'a' }]);
    expect(stream.explain()).toMatch(/timeout of key 'a' at 10 .*advanceProcessingTime\(11\)/);
  });

  test('or that nothing will', () => {
    const stream = new StreamTester(jobOf(undefined, { timeMode: 'EventTime' }));
    stream.batch([{ k: 'a', act: timerAt(1) }]);
    expect(stream.explain()).toContain('never fire: the job has no watermark');
  });

  test('and many are cut short', () => {
    const stream = new StreamTester(jobOf(undefined, processingTime));
    stream.batch(Array.from({ length: 300 }, (_, k) => ({ k, act: timerAt(1000 - k) })));
    const lines = stream.explain().split('\n');
    expect([lines.length, lines[0], lines.at(-1)]).toEqual([
      9,
      expect.stringContaining('key 299 at 701'),
      'There are 292 more pending timers.',
    ]);
  });
});

test('a late row is told with the watermark that dropped it', () => {
  const stream = new StreamTester(jobOf(undefined, eventTime(10)));
  stream.batch([{ k: 'a', ts: 15 }]);
  stream.batch([{ k: 'a', ts: 4 }]);
  expect(stream.explain()).not.toContain('late');
  stream.batch([
    { k: 'a', ts: 4 },
    { k: 'b', ts: 99 },
  ]);
  expect(stream.explain()).toBe(
    "Batch 2 dropped 1 row of key 'a' as late: its time, 4, is at or before the watermark 5, which batch 1 used for its timers.",
  );

  const tester = new TwsTester(echo, { timeMode: 'EventTime', eventTimeExtractor: (row) => row.ts });
  tester.setWatermark(7);
  tester.test('a', [{ ts: 7 }, { ts: 8 }, { ts: 1 }]);
  expect(tester.explain()).toContain(
    "2 rows of key 'a' as late: their latest time, 7, is at or before the watermark 7.",
  );
});

test('a second pass over the rows is pointed at, and reading on after the first row is not', () => {
  const tester = new TwsTester({
    init() {},
    handleInputRows(key, rows) {
      const [first] = key === 'once' ? rows : [...rows];
      const { stack } = new Error();
      return [first, [...rows].length, Number(/:(\d+):\d+/.exec(stack.split('\n')[1])[1]) + 1];
    },
  });
  expect(tester.test('once', [1, 2, 3]).slice(0, 2)).toEqual([1, 2]);
  tester.test('once', [1]);
  tester.test('no rows', []);
  expect(tester.explain()).not.toContain('second time');
  const [, count, line] = tester.test('twice', [1, 2, 3]);
  expect(count).toBe(0);
  expect(tester.explain()).toContain(
    `the rows of key 'twice' were read a second time, at explain.test.ts:${line},`,
  );
});

test('state is told if it has neither ttl nor timer, and when it expires', () => {
  const declare = (handle) => [
    handle.getValueState('kept', 'int'),
    handle.getListState('brief', 'int', { ttl: 10 }),
  ];
  const { tester, run } = harness(declare, processingTime);
  for (const key of ['a', 'b']) run(key, ([kept, brief]) => [kept.update(1), brief.appendValue(1)]);
  run('b', timerAt(99));
  expect(tester.explain()).toContain("will ever clear state 'kept' of key 'a':");
  expect(tester.explain()).not.toContain('brief');
  tester.setProcessingTime(10);
  expect(tester.explain()).toContain(
    "Elements of state 'brief' of keys 'a', 'b' expired in batch 3, at processing time 10",
  );
});

test('state that the job no longer declares is told', () => {
  const first = new StreamTester(
    jobOf((handle) => handle.getValueState('old', 'int', { ttl: 1 }), processingTime),
  );
  first.updateValueState('old', 'a', 1);
  expect(
    new StreamTester(jobOf(undefined, processingTime), { checkpoint: first.checkpoint() }).explain(),
  ).toContain('no longer declares it');
});

test('a timer that its own handler sets again is told as lost', () => {
  const { tester, run } = harness(undefined, {
    ...processingTime,
    onTimer: ({ handle, expiry }) => handle.registerTimer(expiry),
  });
  run('a', timerAt(5));
  tester.setProcessingTime(5);
  expect(tester.explain()).toContain('set again by its own handler, and so was lost');
});

test('a timer that meets a misspelt handler is told', () => {
  let handle;
  const processor = {
    init: (given) => (handle = given),
    handleInputRows: () => handle.registerTimer(1),
    handleExpiredTimers() {},
  };
  const tester = new TwsTester(processor, processingTime);
  tester.test('a', []);
  tester.setProcessingTime(1);
  expect(tester.explain()).toContain('the processor has no handleExpiredTimer.');
});

describe('known Spark bugs', () => {
  test.each([
    ['removeKey', 5, true],
    ['clear', 5, false],
    ['containsKey', 5, false],
    ['removeKey', 0, false],
    ['removeKey', 20, false],
  ])('an entry with a ttl is added again after %s, at %d: %s', (method, time, meetsBug) => {
    const { tester, run } = harness(
      (handle) => handle.getMapState('m', 'int', 'int', { ttl: 10 }),
      processingTime,
    );
    run('a', (map) => [map.updateValue(1, 1), map[method](1)]);
    tester.setProcessingTime(time);
    run('a', (map) => map.updateValue(1, 2));
    expect(tester.explain().includes('Spark would delete it at its first expiry, 10, and not at 15')).toBe(
      meetsBug,
    );
    expect(tester.explain().includes('Known Spark bug')).toBe(meetsBug);
  });

  test('a group function that changes nothing while it has a deadline', () => {
    const stream = new StreamTester(
      groupJob((_key, _frames, state) => void (state.hasTimedOut || state.setTimeoutDuration(1)), {
        timeoutConf: 'ProcessingTimeTimeout',
      }),
    );
    stream.batch([{ k: 'a' }]);
    expect(stream.explain()).not.toContain('Spark');
    stream.advanceProcessingTime(2);
    expect(stream.explain()).toContain('PySpark would keep the old deadline');
  });

  test.each([
    [2, true],
    [100, false],
  ])('initial state beside more than %d rows: %s', (maxRecordsPerBatch, meetsBug) => {
    const stream = new StreamTester(
      transformWithState({
        processor: () => ({ ...echo, handleInitialState() {} }),
        groupBy: 'k',
        initialState: [['a', 1]],
        maxRecordsPerBatch,
      }),
    );
    stream.batch(Array(5).fill({ k: 'a' }));
    expect(stream.explain().includes('over several calls')).toBe(meetsBug);
  });

  test('types that crash PySpark', () => {
    expect(new StreamTester(groupJob(() => {}, { stateStructType: 'seen array<int>' })).explain()).toContain(
      'stateStructType',
    );
    const stream = new StreamTester(jobOf());
    stream.batch([{ k: [1] }]);
    expect(stream.explain()).toContain('grouping column');
  });
});

describe('a deadline that was counted from the watermark', () => {
  const HALF_HOUR = 30 * 60_000;
  const at = (time) => new Date(`2026-01-01T${time}:00Z`);
  const sessions = (startOf) =>
    flatMapGroupsWithState({
      groupBy: 'k',
      stateStructType: 'int',
      timeoutConf: 'EventTimeTimeout',
      watermark: { column: 'ts', delay: '1 minute' },
      func(_key, rows, state) {
        if (state.hasTimedOut) return ['closed'];
        state.setTimeoutTimestamp(startOf([...rows][0], state), HALF_HOUR);
      },
    });
  const fromWatermark = sessions((_row, state) => state.getCurrentWatermarkMs());

  test('is told in the first batch, where that is still 0', () => {
    const stream = new StreamTester(fromWatermark);
    expect(stream.process([{ k: 'a', ts: at('12:00') }])).toEqual(['closed']);
    expect(stream.explain()).toContain(
      "In batch 0, the timeout of key 'a' was set for 1800000, which is before the rows of that batch, from 2026-01-01T12:00:00Z on. The watermark was still 0",
    );
  });

  test('is told after a pause, where that is stale', () => {
    const stream = new StreamTester(fromWatermark);
    stream.process([{ k: 'a', ts: at('12:00') }]);
    expect(stream.process([{ k: 'b', ts: at('15:00') }])).toEqual(['closed']);
    expect(stream.explain({ key: 'b' })).toMatch(
      /set for 2026-01-01T12:29:00Z.* The watermark was only 2026-01-01T11:59:00Z/,
    );
  });

  test("is told for a processor's timer in a TwsTester", () => {
    const closer = defineProcessor({
      handleInputRows(_key, _rows, timerValues) {
        this.handle.registerTimer(timerValues.getCurrentWatermarkInMs() + HALF_HOUR);
      },
    });
    const tester = new TwsTester(closer(), { timeMode: 'EventTime', eventTimeExtractor: ({ ts }) => ts });
    tester.test('a', [{ ts: at('12:00') }]);
    expect(tester.explain()).toContain('The watermark was still 0, as it is until the test sets it');
  });

  test('is not seen in one that the key already had', () => {
    const stream = new StreamTester(sessions(() => at('12:00')));
    for (const time of ['12:00', '12:45']) stream.batch([{ k: 'a', ts: at(time) }]);
    expect(stream.explain()).not.toContain('was set for');
  });

  test("is not seen in one from the row's time, or in one that is to fire at once", () => {
    const stream = new StreamTester(sessions(({ ts }) => ts));
    stream.process([{ k: 'a', ts: at('12:00') }]);
    expect(stream.explain()).not.toContain('was set for');
    const atOnce = new StreamTester(jobOf(undefined, eventTime(0)));
    atOnce.process([{ k: 'a', ts: at('12:00'), act: timerAt(1) }]);
    expect(atOnce.explain()).not.toContain('was set for');
  });
});

describe('the call that left state without a timer is named', () => {
  const start = () =>
    new StreamTester(
      flatMapGroupsWithState({
        groupBy: 'k',
        stateStructType: 'int',
        timeoutConf: 'ProcessingTimeTimeout',
        func(_key, rows, state) {
          state.update(1);
          if ([...rows].some(({ renews }) => renews)) state.setTimeoutDuration(10);
        },
      }),
    );

  test('when a group function sets no new timeout, until a later call does', () => {
    const stream = start();
    stream.batch([{ k: 'a', renews: true }]);
    stream.batch([{ k: 'a' }, { k: 'a' }]);
    stream.batch([{ k: 'b', renews: true }]);
    expect(stream.explain()).toContain(
      "In batch 1, the call for key 'a' with 2 rows set no timeout, and so dropped the one at 10.",
    );
    stream.batch([{ k: 'a', renews: true }]);
    expect(stream.explain()).not.toContain('set no timeout');
  });

  test('when it keeps its state on a timeout', () => {
    const stream = start();
    stream.batch([{ k: 'a', renews: true }]);
    stream.advanceProcessingTime(11);
    expect(stream.explain()).toContain("In batch 1, the call for the timeout of key 'a' neither removed");
  });

  test("when a processor's last timer is deleted, or fires", () => {
    const { tester, run } = harness((handle) => handle.getValueState('kept', 'int'), processingTime);
    for (const key of ['a', 'b']) run(key, (kept, handle) => [kept.update(1), handle.registerTimer(5)]);
    run('a', (_, handle) => handle.deleteTimer(5));
    tester.setProcessingTime(5);
    expect(tester.explain()).toContain("In batch 2, handleInputRows deleted the last timer of key 'a', at 5");
    expect(tester.explain()).toContain(
      "In batch 3, handleExpiredTimer ran for the last timer of key 'b', at 5",
    );
  });
});

test('windows that are left are named by their times', () => {
  const stream = new StreamTester(
    readStream('k string, ts timestamp')
      .withWatermark('ts', '1 day')
      .groupBy('k')
      .window('ts', '1 hour')
      .agg({ n: 'count(*)' }),
  );
  const first = "from 2026-01-01T09:00:00Z to 2026-01-01T10:00:00Z of key 'a'";
  stream.process([{ k: 'a', ts: new Date('2026-01-01T09:30:00Z') }]);
  expect(() => expect(stream).toBeDrained()).toThrow(`state 'aggregates' of the window ${first}\n`);
  stream.process([{ k: 'a', ts: new Date('2026-01-01T10:30:00Z') }]);
  expect(() => expect(stream).toBeDrained()).toThrow(`state 'aggregates' of 2 windows, the first ${first}\n`);
});
