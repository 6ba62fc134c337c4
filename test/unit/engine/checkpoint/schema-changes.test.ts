// The written queries on Spark settle which restarts are allowed. These add the edges, and what the user is told.
import { expect, test } from 'vitest';
import { ArrayType, flatMapGroupsWithState, MapType, StreamTester } from 'tws-tester';
import { errorOf, expectError, jobOf } from '../../../support/harness.js';

const withTimers = { timeMode: 'ProcessingTime' };
const value = (schema, ttl?) => jobOf((handle) => handle.getValueState('v', schema, { ttl }), withTimers);
const map = (keySchema) => jobOf((handle) => handle.getMapState('v', keySchema, 'int'), withTimers);
const plain = (options?) => jobOf(undefined, options);
const checkpointOf = (job, stateEncoding?) => new StreamTester(job, { stateEncoding }).checkpoint();

test.each([
  ["'v' was a ValueState and is now a MapState. Keep it", value('int'), map('int')],
  ["had map keys of 'int' and now has 'bigint'", map('int'), map('long')],
  ['has gained its ttl', value('int'), value('int', 5)],
  ['has lost its ttl', value('int', 5), value('int')],
  [
    "saved as 'a INT', which cannot be read as 'a BIGINT'. Under 'unsaferow'",
    value('a int'),
    value('a long'),
  ],
  ["Under 'avro', a field may be", value('a long'), value('a int'), 'avro'],
  ["timeMode is 'None', but the job's is 'ProcessingTime'", plain(), plain(withTimers)],
  [
    "checkpoint's operator is",
    plain(),
    flatMapGroupsWithState({ groupBy: 'k', stateStructType: 'int', func() {} }),
  ],
  ["grouped by 'k', but the job by 'k', 'j'", plain(), plain({ groupBy: ['k', 'j'] })],
  [
    "'k' was int and is now string",
    plain({ inputStructType: 'k int' }),
    plain({ inputStructType: 'k string' }),
  ],
])('%s', (words, before, after, encoding?) => {
  const checkpoint = checkpointOf(before, encoding);
  expect(errorOf(() => new StreamTester(after, { checkpoint })).message).toContain(words);
});

test.each([
  ['map<int, int>', 'Use string keys'],
  ['a int not null', "the field 'a' as not null"],
])("under 'avro', %s is refused with the remedy", (schema, words) => {
  expect(errorOf(() => checkpointOf(value(schema), 'avro')).message).toContain(words);
});

test('a seventeenth schema is refused, but the sixteenth may be declared again in other words', () => {
  let checkpoint;
  const restart = (schema) =>
    new StreamTester(value(schema), { checkpoint, stateEncoding: 'avro' }).checkpoint();
  for (let version = 1; version < 16; version++) checkpoint = restart(`value int, extra${version} int`);
  checkpoint = restart('value int');
  checkpoint = restart('int');
  expect(checkpoint.operators[0].variables[0].valueTypes).toHaveLength(16);
  expectError(() => restart('long'), 'STATE_STORE_VALUE_SCHEMA_EVOLUTION_THRESHOLD_EXCEEDED', '16 schemas');
});

test.each([
  ['NOT_A_CHECKPOINT', 'Give what checkpoint() returned', () => ({})],
  ['TRUNCATED', 'not whole JSON', (saved) => JSON.stringify(saved).slice(0, -1)],
  ['EDITED', 'do not match its id', (saved) => ({ ...saved, batchId: 1n })],
  ['EDITED', 'do not match its id', (saved) => ({ ...saved, version: '2' })],
  ['EDITED', 'do not match its id', (saved) => ({ ...saved, timers: [undefined] })],
])('damage %#: %s', (cause, words, damage) => {
  const checkpoint = damage(checkpointOf(plain()));
  expectError(() => new StreamTester(plain(), { checkpoint }), `INVALID_CHECKPOINT.${cause}`, words);
});

test('every id has 32 digits, and a byte-order mark inside the text is data', () => {
  const stream = new StreamTester(value('string'));
  // One id in four has a part with a leading zero.
  for (let index = 0; index < 40; index++) {
    stream.updateValueState('v', 'k', `\uFEFF${index}`);
    expect(stream.checkpoint().id).toMatch(/^[\da-f]{32}$/);
  }
  const checkpoint = JSON.stringify(stream.checkpoint());
  expect(new StreamTester(value('string'), { checkpoint }).peekValueState('v', 'k')).toBe('\uFEFF39');
});

// Spark has one rule for a field, an array's element and a map's value.
test.each([
  ['an array', (holdsNull) => new ArrayType('int', holdsNull)],
  ['a map', (holdsNull) => new MapType('string', 'int', holdsNull)],
])('%s may stop holding null, but not start to', (_, typeOf) => {
  const restart = (before, after) => () =>
    new StreamTester(value(typeOf(after)), { checkpoint: checkpointOf(value(typeOf(before))) });
  expect(restart(true, false)).not.toThrow();
  expectError(restart(false, true), 'STATE_STORE_VALUE_SCHEMA_NOT_COMPATIBLE');
});

test("under 'avro', a decimal cannot lose precision, even within its bytes", () => {
  const checkpoint = checkpointOf(value('decimal(6,2)'), 'avro');
  expectError(
    () => new StreamTester(value('decimal(5,2)'), { checkpoint }),
    'STATE_STORE_INVALID_VALUE_SCHEMA_EVOLUTION',
  );
});

test('a map whose bare keys become a struct of one field keeps its entries', () => {
  const before = new StreamTester(map('int'));
  before.updateMapState('v', 'k', [[1, 2]]);
  const after = new StreamTester(map('id int'), { checkpoint: before.checkpoint() });
  expect(after.peekMapState('v', 'k')).toEqual(new Map([[{ id: 1 }, 2]]));
});

test('a bare value that a change of schema leaves without data reads as null', () => {
  const before = new StreamTester(value('n int'), { stateEncoding: 'avro' });
  before.updateValueState('v', 'k', { n: 1 });
  const after = new StreamTester(value('timestamp'), { checkpoint: before.checkpoint() });
  expect(after.peekValueState('v', 'k')).toBeNull();
});

test.each([
  ['avro', 'int', 'decimal(2,0)', 'STATE_STORE_INVALID_VALUE_SCHEMA_EVOLUTION'],
  ['unsaferow', 'decimal(5,2)', 'decimal(5,1)', 'STATE_STORE_VALUE_SCHEMA_NOT_COMPATIBLE'],
])('under %s, %s is not read as %s', (encoding, before, after, condition) => {
  const checkpoint = checkpointOf(value(before), encoding);
  expectError(() => new StreamTester(value(after), { checkpoint }), condition);
});

test("under 'avro', a long that is read as a float is rounded to 24 bits", () => {
  const before = new StreamTester(value('long'), { stateEncoding: 'avro' });
  before.updateValueState('v', 'k', 2 ** 24 + 1);
  const after = new StreamTester(value('float'), { checkpoint: before.checkpoint() });
  expect(after.peekValueState('v', 'k')).toBe(2 ** 24);
});
