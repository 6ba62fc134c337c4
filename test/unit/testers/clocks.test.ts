import { DateTime } from 'luxon';
import { describe, expect, test } from 'vitest';
import { TwsTester } from 'tws-tester';
import { echo, expectError, harness } from '../../support/harness.js';

const clocksOf = (timerValues) => [
  timerValues.getCurrentProcessingTimeInMs(),
  timerValues.getCurrentWatermarkInMs(),
];

describe.each([
  ['ProcessingTime', 'setProcessingTime', [100, 0]],
  ['EventTime', 'setWatermark', [0, 100]],
])('timers in %s', (timeMode, method, clocksAt100) => {
  function start(onTimer) {
    const { tester, run } = harness(undefined, { timeMode, onTimer });
    const register = (key, ...times) =>
      run(key, (_, handle) => times.forEach((time) => handle.registerTimer(time)));
    return { tester, run, register, moveTo: (time) => tester[method](time) };
  }

  test('fire once, at their expiry, in order of expiry and then of key', () => {
    const { register, moveTo } = start();
    register('b', 20, 10, 10, 31);
    register('a', 30, 20);
    expect(moveTo(9)).toEqual([]);
    expect(moveTo(30)).toEqual([
      ['b', 10],
      ['a', 20],
      ['b', 20],
      ['a', 30],
    ]);
    expect(moveTo(40)).toEqual([['b', 31]]);
  });

  test('take every form of time, and are listed in ascending order', () => {
    const { tester, run, register } = start();
    register('a', new Date(3000), '1970-01-01T01:00:20+01:00', DateTime.fromMillis(100), -5);
    run('a', (_, handle) => [handle.deleteTimer(new Date(100)), handle.deleteTimer(7)]);
    expect(tester.peekTimers('a')).toEqual([-5, 3000, 20_000]);
    expect(run('b', (_, handle) => [...handle.listTimers()])).toEqual([]);
  });

  test('one in the past waits for the next move, even a move of no length', () => {
    const { tester, register, moveTo } = start();
    moveTo(100);
    register('a', 50);
    expect(tester.peekTimers('a')).toEqual([50]);
    expect(moveTo(100)).toEqual([['a', 50]]);
  });

  test('a handler sees the new clock, and its own timer in the list', () => {
    const { register, moveTo } = start(({ handle, timerValues }) => [
      clocksOf(timerValues),
      [...handle.listTimers()],
    ]);
    register('a', 10, 200);
    expect(moveTo(100)).toEqual([clocksAt100, [10, 200]]);
  });

  test('what is due is fixed before the first handler runs', () => {
    const { tester, register, moveTo } = start(function* ({ expiry, handle }) {
      yield expiry;
      if (expiry !== 10) return;
      handle.deleteTimer(20);
      handle.registerTimer(10);
      handle.registerTimer(15);
    });
    register('a', 10, 20);
    expect(moveTo(100)).toEqual([10, 20]);
    expect(tester.peekTimers('a')).toEqual([15]);
  });

  test('the clock does not go back', () => {
    const { tester, moveTo } = start();
    moveTo(100);
    expectError(() => moveTo(99), 'CLOCK_MOVED_BACKWARDS', 'from 100 to 99');
    expect([tester.processingTime, tester.watermark]).toEqual(clocksAt100);
  });
});

test('a timer with no handler is simply removed', () => {
  let handle;
  const processor = { init: (given) => (handle = given), handleInputRows: () => handle.registerTimer(1) };
  const tester = new TwsTester(processor, { timeMode: 'ProcessingTime' });
  tester.test('a', []);
  expect([tester.advanceProcessingTime(1), tester.peekTimers('a')]).toEqual([[], []]);
});

test('in mode None the clocks read -1 and timers are refused', () => {
  harness().run('a', (_, handle, timerValues) => {
    expect(clocksOf(timerValues)).toEqual([-1, -1]);
    for (const method of ['registerTimer', 'deleteTimer', 'listTimers']) {
      expectError(
        () => handle[method](1),
        'STATEFUL_PROCESSOR_CANNOT_PERFORM_OPERATION_WITH_INVALID_TIME_MODE',
        method,
      );
    }
  });
});

test.each([
  ['None', 'setProcessingTime'],
  ['None', 'setWatermark'],
  ['EventTime', 'advanceProcessingTime'],
  ['ProcessingTime', 'setWatermark'],
])('in mode %s, %s is refused', (timeMode, method) => {
  expectError(
    () => harness(undefined, { timeMode }).tester[method](1),
    'UNSUPPORTED_OPERATION',
    method,
    timeMode,
  );
});

describe('late rows', () => {
  const start = (timeMode, eventTimeExtractor = (row) => row.ts) =>
    new TwsTester(echo, { timeMode, eventTimeExtractor });
  const at = (...times) => times.map((ts) => ({ ts }));

  test('are those at or before the watermark, which starts at 0; a null time is kept', () => {
    const tester = start('EventTime');
    expect(tester.test('a', at(-1, 0, 1))).toEqual(at(1));
    tester.setWatermark(10);
    expect(tester.test('a', at(11, 10, null, new Date(9), new Date(12)))).toEqual(at(11, null, new Date(12)));
  });

  test('exist only in event time', () => {
    expect(start('ProcessingTime').test('a', at(-1))).toEqual(at(-1));
  });

  test('do not stop the handler from being called', () => {
    const processor = { init() {}, handleInputRows: (_, rows) => [[...rows].length] };
    expect(
      new TwsTester(processor, { timeMode: 'EventTime', eventTimeExtractor: () => 0 }).test('a', [{}]),
    ).toEqual([0]);
  });

  test('need an extractor that finds a time', () => {
    expectError(
      () => new TwsTester(echo, { timeMode: 'EventTime' }),
      'ARGUMENT_REQUIRED',
      'eventTimeExtractor',
    );
    expectError(
      () => start('EventTime', (row) => row.tss).test('a', at(1)),
      'INVALID_TIME',
      '{ ts: 1 } is undefined',
    );
  });
});
