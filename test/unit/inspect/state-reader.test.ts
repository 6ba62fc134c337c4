import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';
import { StreamTester } from 'tws-tester';
import { expectError, harness, jobOf } from '../../support/harness.js';

const declare = (handle) => handle.getValueState('n', 'int');
const set = (k, value) => ({ k, act: (n) => n.update(value) });
const valuesOf = (rows) => rows.map(({ value }) => value?.value);

test('TwsTester names the parts of a key as Spark names those of a typed Dataset', () => {
  const { tester } = harness(declare);
  for (const key of [{ id: 1 }, ['x', 2], 'a']) tester.updateValueState('n', key, 1);
  expect(tester.readState({ stateVarName: 'n' })).toEqual(
    [{ value: 'a' }, { _1: 'x', _2: 2 }, { id: 1 }].map((key) => ({
      key,
      value: { value: 1 },
      partition_id: 0,
    })),
  );
});

test('in TwsTester, each call and each clock move is a batch', () => {
  const { tester, run } = harness(declare, {
    timeMode: 'ProcessingTime',
    onTimer: ({ state }) => state.clear(),
  });
  run('a', (n, handle) => [n.update(1), handle.registerTimer(5)]);
  tester.setProcessingTime(5);
  expect(tester.readState({ readRegisteredTimers: true })).toEqual([]);
  expect(tester.readState({ readRegisteredTimers: true, batchId: 0 })).toEqual([
    { key: { value: 'a' }, expiration_timestamp_ms: 5, partition_id: 0 },
  ]);
  expect(tester.readState({ stateVarName: 'n', readChangeFeed: true, changeStartBatchId: 0 })).toMatchObject([
    { batch_id: 0, change_type: 'update' },
    { batch_id: 1, change_type: 'delete' },
  ]);
});

test('a write by hand shows at once, and belongs to the next batch', () => {
  const stream = new StreamTester(jobOf(declare));
  stream.batch([set('a', 1)]);
  stream.updateValueState('n', 'a', 2);
  const read = (options) => valuesOf(stream.readState({ stateVarName: 'n', ...options }));
  expect([read(), read({ batchId: 0 })]).toEqual([[2], [1]]);
  stream.batch();
  expect(read({ readChangeFeed: true, changeStartBatchId: 1 })).toEqual([2]);
});

test('only the batches within the history can be read, and reading changes nothing', () => {
  const stream = new StreamTester(jobOf(declare), { history: 3 });
  for (let batch = 0; batch < 20; batch++) {
    stream.batch([set('a', batch)]);
    const oldest = Math.max(0, batch - 2);
    expect(valuesOf(stream.readState({ stateVarName: 'n', batchId: oldest }))).toEqual([oldest]);
    expect(stream.peekValueState('n', 'a')).toBe(batch);
  }
  expectError(
    () => stream.readState({ stateVarName: 'n', batchId: 16 }),
    'STDS_COMMITTED_BATCH_UNAVAILABLE',
    '17 to 19',
    'history',
  );
});

test("after a restart, the checkpoint's last batch can be read, but not its changes", () => {
  const first = new StreamTester(jobOf(declare));
  first.batch([set('a', 1)]);
  const stream = new StreamTester(jobOf(declare), { checkpoint: first.checkpoint() });
  stream.batch([set('a', 2)]);
  expect(valuesOf(stream.readState({ stateVarName: 'n', batchId: 0 }))).toEqual([1]);
  expectError(
    () => stream.readState({ stateVarName: 'n', readChangeFeed: true, changeStartBatchId: 0 }),
    'STDS_COMMITTED_BATCH_UNAVAILABLE',
  );
});

test('bad options are refused', () => {
  const stream = new StreamTester(jobOf(declare, { timeMode: 'ProcessingTime' }));
  expectError(() => stream.readState(), 'STDS_REQUIRED_OPTION_UNSPECIFIED', "'n'");
  expectError(() => stream.readState('n'), 'INVALID_ARGUMENT', "'stateVarName'");
  expectError(() => stream.readState({ stateVar: 'n' }), 'UNKNOWN_OPTION', "'stateVarName'");
  expectError(
    () => stream.readState({ stateVarName: 'n', flattenCollectionTypes: 'false' }),
    'INVALID_ARGUMENT',
  );
  expectError(
    () => stream.readState({ readRegisteredTimers: true, readChangeFeed: true }),
    'STDS_CONFLICT_OPTIONS',
  );
});

test('what has left the history is freed', async () => {
  setFlagsFromString('--expose-gc');
  const stream = new StreamTester(jobOf(declare), { history: 5 });
  stream.batch([set('a', 0)]);
  const firstBatch = new WeakRef(stream.state.history.latest.changes[0]);
  for (let batch = 1; batch <= 10; batch++) stream.batch([set('a', batch)]);
  await new Promise((resolve) => setImmediate(resolve));
  runInNewContext('gc')();
  expect([firstBatch.deref(), stream.peekValueState('n', 'a')]).toEqual([undefined, 10]);
});
