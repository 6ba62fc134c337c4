import { runInNewContext } from 'node:vm';
import Big from 'big.js';
import Decimal from 'decimal.js';
import { DateTime, Duration, Settings } from 'luxon';
import { expect, onTestFinished, test } from 'vitest';
import { ArrayType, MapType, Row, StructType, withBigInt } from 'tws-tester';
import { expectError, nested, throughSchema } from '../../support/harness.js';

const through = (type, value) => throughSchema(new StructType().add('v', type), { v: value }).v;
const tokyoMorning = DateTime.fromISO('2026-01-02T03:04:05', { zone: 'Asia/Tokyo' });
const WRONG = 'FIELD_DATA_TYPE_UNACCEPTABLE_WITH_NAME';
const TOO_LARGE = 'NUMERIC_VALUE_OUT_OF_RANGE.WITHOUT_SUGGESTION';

test.each([
  ['tinyint', -128n, -128],
  ['int', -0, 0],
  ['long', 2n ** 53n - 1n, 2 ** 53 - 1],
  [withBigInt('long'), 5, 5n],
  [withBigInt('array<long>'), [2n ** 63n - 1n], [2n ** 63n - 1n]],
  ['float', 0.1, 0.10000000149011612],
  ['decimal(5,2)', 1.005, '1.01'],
  ['decimal(5,2)', 12n, '12.00'],
  ['decimal(10,9)', 1e-7, '0.000000100'],
  ['decimal(5,2)', '1e-999999999', '0.00'],
  ['decimal(30,1)', new Big('-12345678901234567890123.45'), '-12345678901234567890123.5'],
  ['decimal(5,2)', new Decimal('0.125'), '0.13'],
  ['binary', Buffer.from('a'), Uint8Array.of(97)],
  ['date', new Date('2026-01-02T00:30:00Z'), '2026-01-02'],
  ['date', tokyoMorning, '2026-01-02'],
  ['timestamp_ntz', tokyoMorning, '2026-01-02T03:04:05'],
  ['timestamp_ntz', new Date(1500), '1970-01-01T00:00:01.500'],
  ['timestamp_ntz', '1969-12-31 23:59:59.9999999', '1969-12-31T23:59:59.999999'],
  ['timestamp', tokyoMorning, new Date('2026-01-01T18:04:05Z')],
  ['timestamp', '2026-01-02T03:04:05', new Date('2026-01-02T03:04:05Z')],
  ['timestamp', runInNewContext('new Date(7)'), new Date(7)],
  ['interval day to second', Duration.fromMillis(90_000), Duration.fromObject({ minutes: 1, seconds: 30 })],
  [
    'map<string, int>',
    { a: 1, b: undefined },
    new Map([
      ['a', 1],
      ['b', null],
    ]),
  ],
  ['map<int, int>', runInNewContext('new Map([[1, 2]])'), new Map([[1, 2]])],
  ['a int, b int', new Row({ b: 2, a: 1 }), { a: 1, b: 2 }],
  ['a int, b int', new Row([1, 2]), { a: 1, b: 2 }],
  ['a int, b int', [1, null], { a: 1, b: null }],
  ['a int', Object.assign(Object.create(null), { a: 1 }), { a: 1 }],
])('%s takes %o', (type, written, read) => {
  expect(through(type, written)).toStrictEqual(read);
});

test.each([
  ['boolean', 1, WRONG],
  ['string', 1, WRONG],
  ['string', '😀'.slice(0, 1), 'INVALID_UTF8_STRING'],
  ['varchar(2)', 'abc', 'EXCEED_LIMIT_LENGTH'],
  ['int', 1.5, WRONG],
  ['int', '1', WRONG],
  ['long', NaN, WRONG],
  ['tinyint', 128, 'VALUE_OUT_OF_BOUNDS'],
  ['smallint', -32769, 'VALUE_OUT_OF_BOUNDS'],
  ['int', 2 ** 31, 'VALUE_OUT_OF_BOUNDS'],
  [withBigInt('long'), 2n ** 63n, 'VALUE_OUT_OF_BOUNDS'],
  [withBigInt('long'), 2 ** 53, 'LONG_EXCEEDS_SAFE_INTEGER'],
  ['float', 1e39, 'VALUE_OUT_OF_BOUNDS'],
  ['double', 1n, WRONG],
  ['decimal(5,2)', '999.995', TOO_LARGE],
  ['decimal(5,2)', '1e999999999', TOO_LARGE],
  ['decimal(5,2)', '1,5', WRONG],
  ['decimal(5,2)', Infinity, WRONG],
  ['binary', [1], WRONG],
  ['date', '2026-02-30', WRONG],
  ['date', '2026-01-02T10:00', WRONG],
  ['timestamp_ntz', '2026-01-02T10:00Z', WRONG],
  ['timestamp', new Date(NaN), WRONG],
  ['timestamp', 1.7e15, WRONG],
  ['interval day', Duration.fromObject({ hours: 1 }), WRONG],
  ['interval day', Duration.fromObject({ months: 1 }), WRONG],
  ['interval year', Duration.fromObject({ months: 1 }), WRONG],
  ['interval month', Duration.fromObject({ days: 31 }), WRONG],
  ['void', 0, WRONG],
  ['array<int>', new Set([1]), WRONG],
  [new ArrayType('int', false), [1, null], 'FIELD_NOT_NULLABLE_WITH_NAME'],
  [new MapType('int', 'int', false), new Map([[1, null]]), 'FIELD_NOT_NULLABLE_WITH_NAME'],
  ['map<int, int>', { 1: 1 }, WRONG],
  ['map<int, int>', new Map([[null, 1]]), 'NULL_MAP_KEY'],
  [
    'map<timestamp, int>',
    new Map([
      [1, 1],
      [new Date(1), 2],
    ]),
    'DUPLICATED_MAP_KEY',
  ],
  ['a int not null', {}, 'FIELD_NOT_NULLABLE_WITH_NAME'],
  ['a int', { a: 1, b: 2 }, 'FIELD_NOT_FOUND'],
  ['a int', [1, 2], 'STRUCT_ARRAY_LENGTH_MISMATCH'],
  ['a int', new Row([1, 2], ['a', 'a']), 'COLUMN_ALREADY_EXISTS'],
  ['a int', new Map([['a', 1]]), WRONG],
])('%s refuses %o', (type, value, condition) => {
  expectError(() => through(type, value), condition, 'field v');
});

test.each([2 ** 53, 2n ** 53n + 1n])(
  'the long %s is never rounded, and the error names the opt-in',
  (value) => {
    expectError(() => through('long', value), 'LONG_EXCEEDS_SAFE_INTEGER', 'withBigInt');
  },
);

test('a path leads through structs, arrays and maps', () => {
  const row = { orders: [{}, { prices: { tea: 'free' } }] };
  expectError(
    () => throughSchema('orders array<struct<prices: map<string, int>>>', row),
    WRONG,
    "orders[1].prices['tea']",
  );
});

test('types without values of their own are refused', () => {
  expectError(() => throughSchema('a int, a int', {}), 'COLUMN_ALREADY_EXISTS', "'a'");
  expectError(() => throughSchema('a variant', {}), 'UNSUPPORTED_DATATYPE');
});

test('__proto__ and constructor are ordinary fields', () => {
  const schema = '__proto__ struct<polluted: int>, constructor int, toString int';
  const row = throughSchema(schema, JSON.parse('{"__proto__":{"polluted":1}}'));
  expect(Object.entries(row)).toEqual([
    ['__proto__', { polluted: 1 }],
    ['constructor', null],
    ['toString', null],
  ]);
  expect(row.polluted).toBeUndefined();
});

test('a cyclic or very deep value is refused where it leaves the schema', () => {
  const cyclic = [];
  cyclic.push(cyclic, cyclic);
  expectError(() => through('array<array<int>>', cyclic), WRONG, 'v[0][0]');
  expectError(
    () =>
      through(
        'array<int>',
        nested(100_000, (inner) => [inner], 1),
      ),
    WRONG,
    'v[0]',
  );
});

test("luxon's global settings change nothing", () => {
  const { defaultZone, throwOnInvalid } = Settings;
  onTestFinished(() => void Object.assign(Settings, { defaultZone, throwOnInvalid }));
  Object.assign(Settings, { defaultZone: 'Asia/Tokyo', throwOnInvalid: true });
  expect(through('timestamp', '1970-01-01')).toEqual(new Date(0));
  expectError(() => through('date', '2026-13-01'), WRONG);
});
