import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { StreamTester, StructType, withBigInt } from 'tws-tester';
import { typedValues, withValue } from '../../schema/arbitraries.js';
import { expectError, jobOf, nested } from '../../../support/harness.js';

const viaJson = (stream) => JSON.parse(JSON.stringify(stream.checkpoint()));
const restart = (stream, job, options) => new StreamTester(job, { checkpoint: viaJson(stream), ...options });
const holding = (schema, options) => jobOf((handle) => handle.getValueState('v', schema), options);

function streamWith(job, key, value, options) {
  const stream = new StreamTester(job, options);
  stream.updateValueState('v', key, value);
  return stream;
}

test('every value survives exactly, as state, as a map key and as a grouping key', () => {
  const property = fc.property(withValue(typedValues({ forState: true }).any), ({ type, value }) => {
    const declare = (handle) => [
      handle.getValueState('v', type),
      handle.getListState('l', type, { ttl: 5 }),
      handle.getMapState('m', type, type),
    ];
    const job = jobOf(declare, { timeMode: 'ProcessingTime' });
    const before = new StreamTester(job);
    before.batch([
      {
        k: value,
        act: ([v, l, m], handle) =>
          void [v.update(value), l.appendValue(value), m.updateValue(value, value), handle.registerTimer(1)],
      },
    ]);
    expect(viaJson(before)).toStrictEqual(before.checkpoint());

    const after = restart(before, job);
    expect([after.peekValueState('v', value), after.peekListState('l', value)]).toEqual([value, [value]]);
    expect(after.peekMapState('m', value)).toEqual(before.peekMapState('m', value));
    expect(after.checkpoint()).toEqual(before.checkpoint());
    expect(after.advanceProcessingTime(1)).toEqual([[value, 1]]);
  });
  fc.assert(property, { seed: 11, numRuns: 300 });
});

test('a value and a key at the nesting limit survive', () => {
  const job = holding(nested(100, (inner) => `map<int, ${inner}>`, 'int'));
  const [key, value] = [
    nested(100, (inner) => ({ inner }), 1),
    nested(100, (inner) => new Map([[1, inner]]), 1),
  ];
  expect(restart(streamWith(job, key, value), job).peekValueState('v', key)).toEqual(value);
});

test('a checkpoint shares nothing with either tester', () => {
  const job = holding('a array<int>');
  const first = streamWith(job, 'a', { a: [1] });
  const checkpoint = first.checkpoint();
  const second = new StreamTester(job, { checkpoint });
  checkpoint.operators[0].variables[0].rows[0].items[0].value[0].push(2);
  expect([first, second].map((stream) => stream.peekValueState('v', 'a'))).toEqual([{ a: [1] }, { a: [1] }]);
});

test('each checkpoint names its parent, and a restart is a new run of the same query', () => {
  const job = holding('int');
  const stream = new StreamTester(job);
  stream.batch();
  const first = stream.checkpoint();
  expect(first).toMatchObject({ version: 2, parentId: null, batchId: 0 });
  expect(stream.checkpoint()).toEqual(first);

  const restarted = restart(stream, job);
  for (const each of [stream, restarted]) each.batch();
  expect(restarted.checkpoint()).toMatchObject({ parentId: first.id, batchId: 1 });
  expect(restarted.checkpoint().id).not.toBe(first.id);
  expect(restarted.lastProgress.id).toBe(stream.lastProgress.id);
  expect(restarted.lastProgress.runId).not.toBe(stream.lastProgress.runId);
});

describe('a damaged checkpoint', () => {
  const job = holding('int');
  const good = viaJson(streamWith(job, 'a', 12345));
  const text = JSON.stringify(good);
  const open = (checkpoint) => () => new StreamTester(job, { checkpoint });

  test('is refused if it is cut anywhere, or lacks any field', () => {
    for (let length = 0; length < text.length; length++)
      expectError(open(text.slice(0, length)), 'INVALID_CHECKPOINT.TRUNCATED');
    for (const field of Object.keys(good).filter((name) => name !== 'format')) {
      expectError(open({ ...good, [field]: undefined }), 'INVALID_CHECKPOINT.TRUNCATED', `'${field}'`);
    }
  });

  test('is refused if any letter or digit is changed', () => {
    for (const { index } of text.matchAll(/\w/g)) {
      const changed = text.slice(0, index) + (text[index] === '1' ? '2' : '1') + text.slice(index + 1);
      expect(open(changed)).toThrow('[INVALID_CHECKPOINT.');
    }
    expectError(open(text.replace('12345', '12346')), 'INVALID_CHECKPOINT.EDITED');
  });

  test('is refused if it is newer, cyclic or something else', () => {
    expectError(open({ format: good.format, version: 3 }), 'INVALID_CHECKPOINT.NEWER_VERSION', 'Upgrade');
    const cyclic = { ...good };
    cyclic.timers = [cyclic, cyclic];
    expectError(open(cyclic), 'INVALID_CHECKPOINT.EDITED');
    expectError(open({ ...good, parentId: NaN }), 'INVALID_CHECKPOINT.EDITED');
    for (const other of [null, {}, [], 'checkpoint.json'])
      expectError(open(other), 'INVALID_CHECKPOINT.NOT_A_CHECKPOINT');
  });

  test('is not one that was only reformatted', () => {
    const reordered = Object.fromEntries(Object.entries(good).reverse());
    expect(open(`\uFEFF${JSON.stringify(reordered, null, 2)}\r\n`)().peekValueState('v', 'a')).toBe(12345);
  });
});

describe('a restart', () => {
  test("takes groupBy ['k'] for 'k'", () => {
    expect(
      restart(streamWith(holding('int'), 'a', 1), holding('int', { groupBy: ['k'] })).peekValueState('v', [
        'a',
      ]),
    ).toBe(1);
  });

  test('finds a key whose fields were renamed', () => {
    const keyed = (ddl) => holding('int', { inputStructType: new StructType().add('k', ddl) });
    expect(
      restart(streamWith(keyed('a int'), { a: 1 }, 7), keyed('b int')).peekValueState('v', { b: 1 }),
    ).toBe(7);
  });

  test('with a new input schema refuses keys that do not fit it, or that it would merge', () => {
    const stream = streamWith(holding('int'), '1.0', 1);
    const typed = (type) => () => restart(stream, holding('int', { inputStructType: `k ${type}` }));
    expect(typed('decimal(3,2)')().peekValueState('v', 1)).toBe(1);
    expectError(typed('long'), 'STATE_STORE_KEY_SCHEMA_NOT_COMPATIBLE', "'1.0'");
    stream.updateValueState('v', '1.00', 2);
    expectError(typed('decimal(3,2)'), 'STATE_STORE_KEY_SCHEMA_NOT_COMPATIBLE', 'Two keys');
  });

  test('without the opt-in to bigint does not round a large long', () => {
    const stream = restart(streamWith(holding(withBigInt('long')), 'a', 2n ** 60n), holding('long'));
    expectError(() => stream.peekValueState('v', 'a'), 'LONG_EXCEEDS_SAFE_INTEGER', 'withBigInt');
  });

  test('cannot switch to avro, and the error says so', () => {
    const stream = streamWith(holding('a int'), 'a', { a: 1 });
    expectError(
      () => restart(stream, holding('a int, b int'), { stateEncoding: 'avro' }),
      'STATE_STORE_VALUE_SCHEMA_NOT_COMPATIBLE',
      'from its first start',
    );
  });

  test("under avro refuses a decimal's new scale, which Spark would misread", () => {
    const stream = streamWith(holding('decimal(5,2)'), 'a', '1.50', { stateEncoding: 'avro' });
    expectError(
      () => restart(stream, holding('decimal(5,1)')),
      'STATE_STORE_INVALID_VALUE_SCHEMA_EVOLUTION',
      'decimal(5,2)',
    );
  });

  test('under avro gives a rewritten value only the fields that it was written with', () => {
    const narrow = restart(
      streamWith(holding('a int, b int'), 'k', { a: 1, b: 2 }, { stateEncoding: 'avro' }),
      holding('a int'),
    );
    narrow.updateValueState('v', 'k', { a: 3 });
    expect(restart(narrow, holding('a int, b int')).peekValueState('v', 'k')).toEqual({ a: 3, b: null });
  });
});

test('under avro, a null inside an array is refused by its path', () => {
  const write = () =>
    streamWith(holding('m map<string, array<int>>'), 'a', { m: { x: [1, null] } }, { stateEncoding: 'avro' });
  expectError(write, 'FIELD_NOT_NULLABLE_WITH_NAME', "m['x'][1]", 'avro');
});
