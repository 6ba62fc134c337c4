import { Duration } from 'luxon';
import { describe, expect, test } from 'vitest';
import { applyInPandasWithState, flatMapGroupsWithState, StreamTester, TestGroupState } from 'tws-tester';
import { expectError } from '../../support/harness.js';

const common = { groupBy: 'k', stateStructType: 'int' };
const frameJob = (func, options) =>
  applyInPandasWithState({ ...common, outputStructType: 'id long, total long', func, ...options });
const rowJob = (func, options) => flatMapGroupsWithState({ ...common, func, ...options });
const byProcessingTime = { timeoutConf: 'ProcessingTimeTimeout' };

test.each([
  [[{ id: [1] }], 'RESULT_COLUMN_NAMES_MISMATCH', "Missing: 'total'"],
  [[{ id: [1], total: [1], extra: [1] }], 'RESULT_COLUMN_NAMES_MISMATCH', "Unexpected: 'extra'"],
  [[{ id: [1], totl: [1] }], 'RESULT_COLUMN_NAMES_MISMATCH', "Missing: 'total'. Unexpected: 'totl'"],
  [[{ id: [1, 2], total: [1] }], 'FRAME_LENGTH_MISMATCH', "column 'total'"],
  [[{ id: [1], total: ['1'] }], 'FIELD_DATA_TYPE_UNACCEPTABLE_WITH_NAME', 'field total'],
  [[{ id: 1, total: 1 }], 'UDF_RETURN_TYPE', "column 'id'"],
  [{ id: [1], total: [1] }, 'UDF_RETURN_TYPE', 'bare frame'],
  [[null], 'UDF_RETURN_TYPE', 'not a frame'],
  [7, 'UDF_RETURN_TYPE', '7'],
  [Promise.resolve(), 'ASYNC_HANDLER', 'func'],
])('the output %j is refused, and the state is not saved', (returned, condition, phrase) => {
  const stream = new StreamTester(frameJob((_key, _frames, state) => (state.update(1), returned)));
  expectError(() => stream.batch([{ k: 'a' }]), condition, phrase);
  expect(stream.peekValueState('state', 'a')).toBeUndefined();
});

test('frames are made only when they are read, and can be read on after a loop is left', () => {
  let reads = 0;
  const row = {
    k: 'a',
    get v() {
      return ++reads;
    },
  };
  const func = (_key, frames) => {
    const before = reads;
    const [first] = frames;
    expect([first.k.length, reads - before]).toEqual([2, 2]);
    expect([[...frames].map((frame) => frame.k.length), [...frames]]).toEqual([[2, 1], []]);
  };
  new StreamTester(frameJob(func, { maxRecordsPerBatch: 2 })).batch(Array(5).fill(row));
  expect.assertions(2);
});

test("without a schema, a timeout's empty frame keeps the input's columns, even after a restart", () => {
  const seen = [];
  const job = frameJob(
    (_key, frames, state) => void (state.hasTimedOut ? seen.push(...frames) : state.setTimeoutDuration(1)),
    byProcessingTime,
  );
  const first = new StreamTester(job);
  first.batch([{ k: 'a', v: 1 }]);
  new StreamTester(job, { checkpoint: first.checkpoint() }).advanceProcessingTime(2);
  expect(seen).toEqual([{ k: [], v: [] }]);
});

describe('timeouts', () => {
  function* func(key, rows, state) {
    yield [key, state.hasTimedOut, state.getOption()];
    for (const { timeout } of rows) if (timeout) state.setTimeoutDuration(timeout);
  }

  test('a call that sets none ends the old one', () => {
    const stream = new StreamTester(rowJob(func, byProcessingTime));
    stream.batch([{ k: 'a', timeout: 5 }]);
    expect(stream.peekTimers('a')).toEqual([5]);
    expect(stream.batch([{ k: 'a' }], { processingTime: 9 })).toEqual([['a', false, undefined]]);
    expect([stream.peekTimers('a'), stream.advanceProcessingTime(100)]).toEqual([[], []]);
  });

  test('one that is ignored fires once, and leaves the value', () => {
    const stream = new StreamTester(rowJob(func, byProcessingTime));
    stream.batch([{ k: 'a', timeout: 5 }]);
    stream.updateValueState('state', 'a', 7);
    expect([stream.advanceProcessingTime(6), stream.advanceProcessingTime(6)]).toEqual([
      [['a', true, 7]],
      [],
    ]);
    expect(stream.readState({ stateVarName: 'state' })).toEqual([
      { key: { k: 'a' }, value: { groupState: { value: 7 }, timeoutTimestamp: -1 }, partition_id: 0 },
    ]);
  });

  test('the same one again writes no row, as in Scala, and still fires', () => {
    const stream = new StreamTester(rowJob(func, byProcessingTime));
    stream.batch([{ k: 'a', timeout: 10 }]);
    stream.batch([{ k: 'a', timeout: 5 }], { processingTime: 5 });
    expect(stream.lastProgress.stateOperators[0].numRowsUpdated).toBe(0);
    expect(stream.advanceProcessingTime(6)).toEqual([['a', true, undefined]]);
  });

  test('a negative text is refused as such, under any timeoutConf and however short it is', () => {
    const state = TestGroupState.create({ timeoutConf: 'EventTimeTimeout' });
    expectError(() => state.setTimeoutDuration('-1 second'), 'VALUE_NOT_POSITIVE', "'-1 second'");
    expectError(() => state.setTimeoutTimestamp(5, '-1 microsecond'), 'VALUE_NOT_POSITIVE', 'extra duration');
  });

  test('deleteState leaves one pending', () => {
    const stream = new StreamTester(rowJob(func, { ...byProcessingTime, initialState: [['a', 1]] }));
    stream.batch([{ k: 'a', timeout: 5 }]);
    stream.deleteState('state', 'a');
    expect(stream.advanceProcessingTime(6)).toEqual([['a', true, undefined]]);
  });
});

describe('initial state', () => {
  const func = (key, rows, state) => [[key, [...rows].length, state.getOption()]];

  test('calls the function for each of its keys in batch 0, is kept, and counts as no update', () => {
    const stream = new StreamTester(
      rowJob(func, {
        initialState: [
          ['c', 3],
          ['a', 1],
        ],
      }),
    );
    expect(stream.batch([{ k: 'b' }, { k: 'c' }])).toEqual([
      ['a', 0, 1],
      ['b', 1, undefined],
      ['c', 1, 3],
    ]);
    expect(stream.lastProgress.stateOperators[0]).toMatchObject({ numRowsTotal: 2, numRowsUpdated: 0 });
    expect(stream.batch([{ k: 'a' }])).toEqual([['a', 1, 1]]);
  });

  test('is checked before any batch', () => {
    expectError(
      () =>
        new StreamTester(
          rowJob(func, {
            initialState: [
              ['a', 1],
              ['a', 2],
            ],
          }),
        ),
      'DUPLICATE_INITIAL_STATE',
      "'a'",
    );
    expectError(
      () => new StreamTester(rowJob(func, { initialState: [['a', 'one']] })),
      'FIELD_DATA_TYPE_UNACCEPTABLE',
      'initialState',
    );
  });
});

test('a state that outlives its call refuses changes', () => {
  let kept;
  new StreamTester(rowJob((_key, _rows, state) => void (kept = state))).batch([{ k: 'a' }]);
  expectError(() => kept.update(1), 'STALE_GROUP_STATE');
});

test.each([
  [{ func: async function* () {} }, 'ASYNC_HANDLER', 'func'],
  [{ timeoutConf: 'EventTime' }, 'INVALID_TIMEOUT_CONF', "'EventTimeTimeout'"],
  [{ stateStructType: undefined }, 'INVALID_ARGUMENT', 'stateStructType'],
  [{ outputStructType: undefined }, 'INVALID_ARGUMENT', 'outputStructType'],
  [{ maxRecordsPerBatch: 0 }, 'INVALID_ARGUMENT', 'maxRecordsPerBatch'],
  [{ initialState: [] }, 'UNKNOWN_OPTION', "'timeoutConf'"],
])('a job with %o is refused', (options, condition, phrase) => {
  expectError(() => frameJob(() => {}, options), condition, phrase);
});

describe('TestGroupState', () => {
  const flags = (state) => [state.exists, state.isUpdated, state.isRemoved, state.getOption()];

  test('tells what was done to it', () => {
    const state = TestGroupState.create({ optionalState: 0 });
    expect(flags(state)).toEqual([true, false, false, 0]);
    state.remove();
    expect(flags(state)).toEqual([false, false, true, undefined]);
    expectError(() => state.get(), 'STATE_NOT_EXISTS', 'getOption()');
    state.update(2);
    expect([...flags(state), String(state)]).toEqual([true, true, false, 2, 'GroupState(2)']);
  });

  test('checks and copies values if it has a schema', () => {
    const state = TestGroupState.create({ optionalState: { n: 1 }, stateStructType: 'n int' });
    state.get().n++;
    expectError(() => state.update({ m: 1 }), 'FIELD_NOT_FOUND');
    expect(flags(state)).toEqual([true, false, false, { n: 1 }]);
  });

  test('keeps the last duration that was accepted, through a remove', () => {
    const state = TestGroupState.create({
      ...byProcessingTime,
      batchProcessingTimeMs: 1000,
      hasTimedOut: true,
    });
    expect([state.hasTimedOut, state.getTimeoutTimestampMs()]).toEqual([true, undefined]);
    state.setTimeoutDuration(Duration.fromMillis(5));
    state.setTimeoutDuration('2 seconds');
    expectError(() => state.setTimeoutDuration('1 month -31 days'), 'VALUE_NOT_POSITIVE');
    expectError(() => state.setTimeoutTimestamp(5000), 'CANNOT_WITHOUT', 'EventTimeTimeout');
    state.remove();
    expect(state.getTimeoutTimestampMs()).toBe(3000);
  });

  test('checks a timestamp together with its extra duration', () => {
    const state = TestGroupState.create({ timeoutConf: 'EventTimeTimeout', eventTimeWatermarkMs: 1000 });
    expectError(() => state.setTimeoutTimestamp(new Date(999)), 'INVALID_TIMEOUT_TIMESTAMP', '999', '1000');
    expectError(() => state.setTimeoutTimestamp(5000, -1), 'VALUE_NOT_POSITIVE');
    state.setTimeoutTimestamp(0, '1 second');
    expect(state.getTimeoutTimestampMs()).toBe(1000);
  });

  test('refuses settings that no query could have', () => {
    expectError(() => TestGroupState.create({ hasTimedOut: true }), 'MISSING_TIMEOUT_CONFIGURATION');
    expectError(() => TestGroupState.create({ batchProcessingTimeMs: -1 }), 'INVALID_ARGUMENT');
    expectError(() => TestGroupState.create({ eventTimeWatermarkMs: -1 }), 'INVALID_ARGUMENT');
    expectError(() => TestGroupState.create({ state: 1 }), 'UNKNOWN_OPTION', "'optionalState'");
  });
});
