// The order of keys, wherever it shows.
import { expect, test } from 'vitest';
import { applyInPandas, cogroup, StreamTester } from 'tws-tester';
import { jobOf } from '../../support/harness.js';

test.each([
  ['struct<z: int, a: int>', { z: 1, a: 2 }, { z: 2, a: 1 }],
  ['array<decimal(4,1)>', ['9.0'], ['10.0']],
])('keys of %s ascend by their schema', (type, low, high) => {
  const stream = new StreamTester(jobOf(undefined, { inputStructType: `k ${type}` }));
  expect(stream.batch([{ k: high }, { k: low }])).toEqual([{ k: low }, { k: high }]);
});

test('late rows are told by key, each key with the latest of its times', () => {
  const stream = new StreamTester(
    jobOf(undefined, { timeMode: 'EventTime', watermark: { column: 'ts', delay: 0 } }),
  );
  stream.process([{ k: 'a', ts: 100 }]);
  stream.batch([
    { k: 'b', ts: 30 },
    { k: 'a', ts: 10 },
    { k: 'b', ts: 20 },
  ]);
  const late = stream.timeline().steps.filter(({ kind }) => kind === 'late');
  expect(late.map(({ key }) => key)).toEqual(['a', 'b']);
  expect(stream.explain({ key: 'b' })).toContain('their latest time, 30,');
});

test('the order in which keys first came does not show in a checkpoint', () => {
  const idAfter = (keys) => {
    const stream = new StreamTester(jobOf((handle) => handle.getValueState('v', 'int')));
    for (const key of keys) stream.updateValueState('v', key, 1);
    return stream.checkpoint().id;
  };
  expect(idAfter(['b', 'a'])).toBe(idAfter(['a', 'b']));
});

const keysAsRows = { groupBy: 'k', outputStructType: 'key string', func: (key) => ({ key: [String(key)] }) };
const keysOf = (rows) => rows.map(({ key }) => key);

test('applyInPandas sorts decimal keys as numbers', () => {
  const rows = applyInPandas([{ k: 10 }, { k: 9 }], { ...keysAsRows, inputStructType: 'k decimal(2,0)' });
  expect(keysOf(rows)).toEqual(['9', '10']);
});

test.each(['leftStructType', 'rightStructType'])(
  'with only %s, cogroup takes any key on the other side',
  (option) => {
    const sides = [[{ k: 1 }], [{ k: 'a' }]];
    const [left, right] = option === 'leftStructType' ? sides : sides.reverse();
    expect(keysOf(cogroup(left, right, { ...keysAsRows, [option]: 'k decimal(2,0)' }))).toEqual(['1', 'a']);
  },
);

// From Spark 4.3's pmod(hash(key), 97). The generated queries have the other types.
test.each([
  ['array<int>', [1, 2], 56],
  ['map<string, int>', { a: 1 }, 9],
  ['char(3)', 'abc', 84],
  ['varchar(3)', 'abc', 84],
  ['decimal(18,0)', '123456789012345678', 65],
])("a key of %s falls in Spark's partition", (type, key, partition) => {
  const job = jobOf((handle) => handle.getValueState('v', 'int'), { inputStructType: `k ${type}` });
  const stream = new StreamTester(job, { partitions: 97 });
  stream.updateValueState('v', key, 1);
  expect(stream.readState({ stateVarName: 'v' })).toMatchObject([{ partition_id: partition }]);
});
