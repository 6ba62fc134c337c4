import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import { flatMapGroupsWithState, StreamTester, TwsTester } from 'tws-tester';
import { RunningCount } from '../../support/processors/running-count.js';
import { echo, expectError, harness, jobOf } from '../../support/harness.js';

const linesOf = (tester, options) => String(tester.timeline(options)).split('\n');

test('it shows the step that cleared the state which a timer then misses', () => {
  const { tester, run } = harness((handle) => handle.getValueState('v', 'int'), {
    timeMode: 'ProcessingTime',
    onTimer: ({ state }) => [state.exists()],
  });
  run('a', (v, handle) => [v.update(0), v.update(1), handle.registerTimer(10)].length);
  tester.setProcessingTime(5);
  run('a', (v) => [v.clear()].length);
  tester.setProcessingTime(10);
  expect(linesOf(tester)).toEqual([
    "batch 0  'a': in 0 rows; v none -> 1; set timer 10; out 3",
    'batch 1  processing time 0 -> 5',
    "batch 2  'a': in 0 rows; v 1 -> none; out 1",
    'batch 3  processing time 5 -> 10',
    "batch 3  'a': timer 10 fired; out false",
  ]);
  expect(inspect(tester.timeline())).toBe(String(tester.timeline()));
});

test('a stream gives late rows, timers and the move of the watermark as data', () => {
  const stream = new StreamTester(
    jobOf(undefined, { timeMode: 'EventTime', watermark: { column: 'ts', delay: 10 } }),
  );
  const act = (_, handle) =>
    void [handle.registerTimer(50), handle.registerTimer(7), handle.deleteTimer(50), handle.deleteTimer(51)];
  stream.process([
    { k: 'a', ts: 20, act },
    { k: 'b', ts: 0 },
  ]);
  expect(stream.timeline().steps).toMatchObject([
    { kind: 'late', batchId: 0, key: 'b', watermark: 0, rowsIn: [{ ts: 0 }] },
    {
      kind: 'rows',
      batchId: 0,
      key: 'a',
      rowsInCount: 1,
      timersSet: [7],
      timersDeleted: [],
      rowsOut: [],
    },
    { kind: 'clock', from: { watermark: 0 }, watermark: 10 },
    { kind: 'timer', batchId: 1, key: 'a', timerFired: 7, rowsOut: [['a', 7]] },
  ]);
  expect(stream.timeline({ key: 'b' }).steps.map(({ kind }) => kind)).toEqual(['late', 'clock']);
});

test('a timer in the past fires once, in its batch, after the rows', () => {
  const stream = new StreamTester(
    jobOf(undefined, { timeMode: 'EventTime', watermark: { column: 'ts', delay: 0 } }),
  );
  stream.batch([{ k: 'b', ts: 100 }]);
  expect(
    stream.process([{ k: 'a', ts: 120, act: (_, handle) => (handle.registerTimer(50), 'row') }]),
  ).toEqual(['row', ['a', 50]]);
});

test('initial state, edits and expiry are steps too, with map entries and the end of a long list', () => {
  const declare = (handle) => [
    handle.getListState('l', 'int'),
    handle.getMapState('m', 'string', 'int', { ttl: 5 }),
  ];
  const { tester } = harness(declare, { timeMode: 'ProcessingTime' });
  tester.updateMapState('m', 'a', { x: 1 });
  tester.setProcessingTime(5);
  tester.updateListState('l', 'a', Array(100).keys());
  expect(linesOf(tester)).toEqual([
    "batch 0  'a': set by the test; m['x'] none -> 1",
    'batch 0  processing time 0 -> 5',
    "batch 0  'a': ttl ran out; m['x'] 1 -> none",
    "batch 1  'a': set by the test; l none -> [97 more, 97, 98, 99]",
  ]);
  expect(tester.timeline().steps.at(-1).state).toEqual([
    {
      name: 'l',
      before: undefined,
      after: Array.from({ length: 20 }, (_, index) => 80 + index),
      lengths: { before: 0, after: 100 },
    },
  ]);
  expect(linesOf(new TwsTester(new RunningCount(), { initialState: [['a', 3]] }))).toEqual([
    "batch 0  'a': initial state; count none -> 3",
  ]);
});

test("a group function's state shows as its value", () => {
  const func = (_key, _rows, state) =>
    void [state.update((state.getOption() ?? 0) + 1), state.setTimeoutDuration(9)];
  const stream = new StreamTester(
    flatMapGroupsWithState({
      func,
      groupBy: 'k',
      stateStructType: 'int',
      timeoutConf: 'ProcessingTimeTimeout',
    }),
  );
  stream.batch([{ k: 'a' }]);
  stream.batch([{ k: 'a' }], { processingTime: 1 });
  expect(linesOf(stream).at(-1)).toBe(
    "batch 1  'a': in { k: 'a' }; state 1 -> 2; deleted timer 9; set timer 10",
  );
});

test('it is bounded, keeps rows as they were, and leaves out calls that failed', () => {
  const tester = new TwsTester(echo, { history: 2, outputStructType: 'n int' });
  const row = { n: 0 };
  for (; row.n < 50; row.n++) tester.test('a', Array(30).fill(row));
  expectError(() => tester.test('a', [{ n: 'bad' }]), 'FIELD_DATA_TYPE_UNACCEPTABLE_WITH_NAME');
  expect(tester.timeline().steps).toMatchObject(
    [48, 49].map((n) => ({ batchId: n, rowsIn: Array(10).fill({ n }), rowsInCount: 30, rowsOutCount: 30 })),
  );
});

test('a key given without its option is refused', () => {
  expectError(() => harness().tester.timeline('a'), 'INVALID_ARGUMENT', "'key'");
});
