// A group function's one variable, as the testers' own methods and the timeline see it.
import { expect, test } from 'vitest';
import { applyInPandasWithState, flatMapGroupsWithState, StreamTester } from 'tws-tester';
import 'tws-tester/vitest';

const common = { groupBy: 'k', stateStructType: 'int', timeoutConf: 'ProcessingTimeTimeout' };
const acting = (options = {}) =>
  new StreamTester(
    flatMapGroupsWithState({
      ...common,
      func(_key, rows, state) {
        for (const { act } of rows) act(state);
      },
      ...options,
    }),
  );
const rowsOf = (stream) => stream.readState().map(({ value }) => value);

test('a deadline without a value is no state, and outlives edits by hand', () => {
  const stream = acting();
  stream.batch([{ k: 'a', act: (state) => state.setTimeoutDuration(5) }]);
  expect(stream).not.toHaveState('state', 'a');
  expect(stream.peekValueState('state', 'a')).toBeUndefined();

  stream.updateValueState('state', 'a', 7);
  expect(stream).toHaveState('state', 'a');
  expect(stream.peekValueState('state', 'a')).toBe(7);
  expect(rowsOf(stream)).toEqual([{ groupState: { value: 7 }, timeoutTimestamp: 5 }]);

  stream.deleteState('state', 'a');
  expect(rowsOf(stream)).toEqual([{ groupState: null, timeoutTimestamp: 5 }]);
  expect(stream.peekTimers('a')).toEqual([5]);
});

test('without a deadline, deleting the value removes the row', () => {
  const stream = acting();
  stream.updateValueState('state', 'a', 7);
  stream.deleteState('state', 'a');
  expect(rowsOf(stream)).toEqual([]);
});

test('the timeline tells initial state, rows and a timeout apart, and the timeout counts as fired', () => {
  const stream = acting({ initialState: [['a', 1]] });
  stream.batch([{ k: 'a', act: (state) => state.setTimeoutDuration(5) }]);
  stream.advanceProcessingTime(6);
  const steps = stream.timeline().steps.filter(({ kind }) => kind !== 'clock');
  expect(steps).toMatchObject([
    { kind: 'initialState' },
    { kind: 'rows', timersSet: [5], timersDeleted: [] },
    { kind: 'timer', timerFired: 5, timersDeleted: [] },
  ]);
});

test.each([
  ['updates', (state) => state.update(2), false],
  ['removes', (state) => state.remove(), false],
  ['sets a timeout', (state) => state.setTimeoutDuration(9), false],
  ['does nothing', () => {}, true],
])("PySpark's kept deadline is told of only if it could happen: a call that %s", (_, second, isTold) => {
  const acts = [() => {}, (state) => state.setTimeoutDuration(5), second];
  const func = (_key, _frames, state) => acts.shift()(state);
  const stream = new StreamTester(applyInPandasWithState({ ...common, outputStructType: 'n int', func }));
  while (acts.length > 0) stream.batch([{ k: 'a' }]);
  expect(stream.explain().includes('would keep the old deadline')).toBe(isTold);
});

test('a struct that a key lacks peeks as undefined, and the variable is saved as in use', () => {
  const stream = acting({ stateStructType: 'n int' });
  expect(stream.peekValueState('state', 'a')).toBeUndefined();
  expect(stream.checkpoint().operators[0].variables).toMatchObject([{ name: 'state', isDropped: false }]);
});
