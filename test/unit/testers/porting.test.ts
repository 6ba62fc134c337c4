// What Spark's own tests of processors and group functions use.
import { expect, test } from 'vitest';
import { defineProcessor, flatMapGroupsWithState, Row, StreamTester, TwsTester } from 'tws-tester';

const alarms = defineProcessor({
  state: { n: { value: 'int' } },
  handleInputRows() {},
  handleExpiredTimer: (key, _timerValues, info) => [[key, info.getExpiryTimeInMs()]],
});
const eventTime = { timeMode: 'EventTime', eventTimeExtractor: () => 0 };

test('withKey() reaches the state and timers of one key, and advanceWatermark() adds to the watermark', () => {
  const processor = alarms();
  const tester = new TwsTester(processor, eventTime);
  const timers = tester.withKey('a', (handle) => {
    processor.state.n.update(1);
    handle.registerTimer(3000);
    return [...handle.listTimers()];
  });
  expect(timers).toEqual([3000]);
  expect([tester.peekValueState('n', 'a'), tester.peekValueState('n', 'b')]).toEqual([1, undefined]);
  expect(() => processor.state.n.get()).toThrow(/withKey\(\)/);

  expect(tester.advanceWatermark('2 seconds')).toEqual([]);
  expect(tester.advanceWatermark(1000)).toEqual([['a', 3000]]);
  expect(tester.watermark).toBe(3000);
});

test('withKey() undoes the work of a function that throws or returns a promise', () => {
  const tester = new TwsTester(alarms(), eventTime);
  const then = (ending) => () =>
    tester.withKey('a', (handle) => {
      handle.registerTimer(1);
      return ending();
    });
  expect(then(() => JSON.parse('{'))).toThrow(SyntaxError);
  expect(then(() => Promise.resolve())).toThrow(/withKey\(\)/);
  expect(tester.peekTimers('a')).toEqual([]);
});

test('advanceWatermark() needs event time, and a step that is not negative', () => {
  expect(() => new TwsTester(alarms()).advanceWatermark(1)).toThrow(/advanceWatermark.*EventTime/s);
  expect(() => new TwsTester(alarms(), eventTime).advanceWatermark(-1)).toThrow(/advanceWatermark/);
});

test.each([
  [false, ['a', 'b', 'c']],
  [true, ['b', 'c']],
])('with skipEmittingInitialStateKeys %s, the keys called are %j', (skipEmittingInitialStateKeys, called) => {
  const stream = new StreamTester(
    flatMapGroupsWithState({
      groupBy: 'k',
      stateStructType: 'int',
      initialState: [
        ['a', 1],
        ['b', 2],
      ],
      skipEmittingInitialStateKeys,
      func: (key) => [key],
    }),
  );
  expect(stream.batch([{ k: 'b' }, { k: 'c' }]).sort()).toEqual(called);
  expect([stream.peekValueState('state', 'a'), stream.peekValueState('state', 'b')]).toEqual([1, 2]);
});

test('getValuesMap() gives the fields that are asked for, and refuses one that is not there', () => {
  const row = new Row({ a: 1, b: null, c: 3 });
  expect([...row.getValuesMap(['c', 'b'])]).toEqual([
    ['c', 3],
    ['b', null],
  ]);
  expect(() => row.getValuesMap(['d'])).toThrow(/'d'/);
});
