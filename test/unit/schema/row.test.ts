import { Duration } from 'luxon';
import { expect, test } from 'vitest';
import { Row, StructType } from 'tws-tester';
import { expectError } from '../../support/harness.js';

test('fields are found by position and by name, in the order given', () => {
  for (const row of [
    new Row({ b: 1, a: undefined }),
    new Row([1, null], ['b', 'a']),
    new Row([1, null], StructType.fromDDL('b int, a int')),
  ]) {
    expect([row.length, row.get(0), row.get('b'), row.fieldIndex('a'), row.isNullAt('a')]).toEqual([
      2,
      1,
      1,
      1,
      true,
    ]);
    expect([[...row], row.fieldNames(), row.asDict()]).toEqual([[1, null], ['b', 'a'], { b: 1, a: null }]);
  }
  expect(String(new Row({ b: 1, a: 'x' }))).toBe("Row(b=1, a='x')");
});

test('a field that is not there is an error', () => {
  expectError(() => new Row({ a: 1 }).get('constructor'), 'FIELD_NOT_FOUND', "'a'");
  expectError(() => new Row({ a: 1 }).get(1), 'INVALID_ARGUMENT', 'below 1');
  expectError(() => new Row([1]).get('a'), 'UNSUPPORTED_CALL.FIELD_INDEX');
  expectError(() => new Row([1]).asDict(), 'CANNOT_CONVERT_TYPE');
  expectError(() => new Row([1], ['a', 'b']), 'FIELD_STRUCT_LENGTH_MISMATCH');
});

test('of a repeated name, get finds the first and asDict keeps the last', () => {
  const row = new Row([1, 2], ['__proto__', '__proto__']);
  expect([row.get('__proto__'), Object.entries(row.asDict())]).toEqual([1, [['__proto__', 2]]]);
});

test('asDict descends only when asked', () => {
  const inner = new Row({ x: 1 });
  const row = new Row({ list: [inner], map: new Map([['k', { inner }]]) });
  expect(row.asDict().list[0]).toBe(inner);
  expect(row.asDict(true)).toStrictEqual({ list: [{ x: 1 }], map: new Map([['k', { inner: { x: 1 } }]]) });
});

test.each([
  ['getBoolean', false, 0],
  ['getString', '', 1],
  ['getInt', -(2 ** 31), 2 ** 31],
  ['getLong', 2 ** 31, 1.5],
  ['getBigInt', 2n ** 60n, 2 ** 60],
  ['getDouble', 1.5, '1.5'],
  ['getDecimal', '-1.50', 'one'],
  ['getDate', '2026-01-31', 'today'],
  ['getTimestamp', new Date(0), 0],
  ['getInterval', Duration.fromMillis(1), 1],
  ['getBinary', Uint8Array.of(1), [1]],
  ['getList', [1], '1'],
  ['getMap', new Map(), {}],
  ['getStruct', new Row([1]), [1]],
])('%s gives its type, and throws on null or another', (getter, right, wrong) => {
  const row = new Row({ right, wrong, nothing: null });
  expect(row[getter]('right')).toBe(right);
  expectError(() => row[getter]('wrong'), 'FIELD_DATA_TYPE_UNACCEPTABLE', "'wrong'");
  expectError(() => row[getter](2), 'ROW_VALUE_IS_NULL');
});

test.each([
  [NaN, NaN, true],
  [0, -0, true],
  [1, 1n, true],
  [1, '1', false],
  [Uint8Array.of(1), Buffer.of(1), true],
  [Uint8Array.of(1), [1], false],
  [new Date(1), new Date(2), false],
  [new Row({ a: 1 }), new Row({ x: 1 }), true],
  [new Row({ a: 1, b: 2 }), new Row({ b: 2, a: 1 }), false],
  [{ a: 1, b: 2 }, { b: 2, a: 1 }, true],
  [{ a: null }, { b: null }, false],
  [[1], [1, null], false],
  [new Map([[[1], 2]]), new Map([[[1], 2]]), true],
  [new Map([[1, 2]]), new Map([[1, 3]]), false],
  [Duration.fromObject({ hours: 1 }), Duration.fromObject({ minutes: 60 }), true],
  [Duration.fromObject({ years: 1 }), Duration.fromObject({ months: 12 }), true],
  [Duration.fromObject({ months: 1 }), Duration.fromObject({ days: 30 }), false],
])('%o equals %o: %s', (a, b, equal) => {
  expect([new Row([a]).equals(new Row([b])), new Row([b]).equals(new Row([a]))]).toEqual([equal, equal]);
});

test("a test runner's toEqual sees the values", () => {
  expect(new Row({ a: 1 })).toEqual(new Row({ a: 1 }));
  expect(new Row({ a: 1 })).not.toEqual(new Row({ a: 2 }));
});

test('a cyclic row is refused', () => {
  const list = [];
  const row = new Row({ list });
  list.push(row);
  expectError(() => row.equals(row), 'CYCLIC_VALUE');
  expectError(() => row.asDict(true), 'CYCLIC_VALUE');
});
