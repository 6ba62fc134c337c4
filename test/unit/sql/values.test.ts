import { tableFromArrays } from 'apache-arrow';
import Big from 'big.js';
import * as fc from 'fast-check';
import { Duration } from 'luxon';
import { afterAll, describe, expect, test } from 'vitest';
import { Row, withBigInt } from 'tws-tester';
import { arbitraryRow } from 'tws-tester/fast-check';
import { SqlSession } from 'tws-tester/sql';

const session = new SqlSession();
afterAll(() => session.close());

function through(rows, schema?) {
  session.createOrReplaceTempView('t', rows, schema);
  return session.sql('select * from t');
}
const valueOf = async (expression, parameters?) =>
  (await session.sql(`select ${expression} as v`, parameters))[0].v;

const span = (units) => Duration.fromObject(units);
const EDGES = {
  boolean: [true, false],
  byte: [-128, 127],
  short: [-32768, 32767],
  int: [-(2 ** 31), 2 ** 31 - 1],
  long: [0, Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER],
  float: [Math.fround(0.1), NaN, -Infinity],
  double: [0.1, -0, NaN, Infinity, 5e-324, Number.MAX_VALUE],
  'decimal(4,2)': ['-0.05', '99.99'],
  'decimal(9,0)': ['-999999999'],
  'decimal(18,18)': ['0.999999999999999999'],
  'decimal(38,10)': ['-9999999999999999999999999999.9999999999', '0.0000000001'],
  string: ['', "it's", 'a\0b', '\uFEFFmarked', '😀 longer than the twelve bytes that are inline', 'NULL'],
  'varchar(3)': ['abc'],
  binary: [new Uint8Array(), Uint8Array.from({ length: 256 }, (_, byte) => byte)],
  date: ['0001-01-01', '1582-10-10', '1969-12-31', '9999-12-31'],
  timestamp: ['0001-01-01T00:00Z', '1969-12-31T23:59:59.999Z', '9999-12-31T23:59:59.999Z'].map(
    (t) => new Date(t),
  ),
  timestamp_ntz: ['0001-01-01T00:00:00', '1969-12-31T23:59:59.999999', '2026-03-08T02:30:00.120'],
  interval: [span({ years: 1, months: 2, days: -3, hours: 40, milliseconds: 0.001 })],
  'interval day to second': [span({ days: -1, seconds: -5 })],
  'interval year to month': [span({ years: 2, months: 1 })],
  void: [],
};

describe('what goes in comes out', () => {
  test.each(Object.entries(EDGES))('%s, alone and nested', async (type, edges) => {
    const rows = [null, ...edges].map((v) => ({
      v,
      list: [v, null, v],
      deep: new Map([['k', [{ v }, null]]]),
    }));
    const schema = `v ${type}, list array<${type}>, deep map<string, array<struct<v: ${type}>>>`;
    expect(await through(rows, schema)).toStrictEqual(rows);
  });

  test.each(['boolean', 'long', 'string', 'binary', 'timestamp', 'interval'])(
    '%s as a parameter',
    async (type) => {
      for (const value of EDGES[type]) expect(await valueOf('?', [value])).toStrictEqual(value);
    },
  );

  test('other parameters', async () => {
    for (const value of [
      null,
      NaN,
      0.1,
      2n ** 63n - 1n,
      [],
      [1, null],
      { a: [new Map([['k', 1.5]])], b: null },
    ])
      expect(await valueOf('?', [value])).toStrictEqual(value);
    expect(await valueOf('?::decimal(22,2)', [new Big('12345678901234567890.12')])).toBe(
      '12345678901234567890.12',
    );
  });

  test('generated rows, over more than one chunk', async () => {
    const schema =
      'a array<array<string>>, m map<int, struct<d: decimal(20,3), b: binary, l: array<double>>>, s struct<t: timestamp, i: struct<d: date, ok: boolean>>';
    const rows = fc.sample(arbitraryRow(schema), { seed: 1, numRuns: 2100 });
    expect(await through(rows, schema)).toEqual(rows);
  });

  test('a list that is longer than a chunk', async () => {
    const rows = [{ list: Array.from({ length: 10_000 }, (_, n) => (n % 7 ? { text: `item ${n}` } : null)) }];
    expect(await through(rows)).toEqual(rows);
  });

  test('a long is a number where that is exact, and otherwise a bigint', async () => {
    const rows = [-(2n ** 63n), 5n, 2n ** 53n, 2n ** 63n - 1n].map((id) => ({ id }));
    const expected = rows.with(1, { id: 5 });
    expect(await through(rows, withBigInt('id long'))).toEqual(expected);
    expect(await through(rows)).toEqual(expected);
    expect(await session.sql('select sum(id) as total, count(*) as n from t where id > 5')).toEqual([
      { total: 2n ** 53n + 2n ** 63n - 1n, n: 2 },
    ]);
  });
});

describe('without a schema', () => {
  test('fields that are missing, always null or always empty are no obstacle', async () => {
    const rows = [{ a: null, s: { x: null, l: [] }, m: new Map() }, { n: 1.5 }];
    expect(await through(rows)).toEqual([
      { ...rows[0], n: null },
      { a: null, s: null, m: null, n: 1.5 },
    ]);
    expect(await session.sql("select count(*) as n from t where a = 'text' or s.x > 3")).toEqual([{ n: 0 }]);
  });

  test('a struct without fields is null', async () => {
    expect(await through([{ key: {}, n: 1 }])).toEqual([{ key: null, n: 1 }]);
  });

  test('frames, tables, Rows and iterators serve as rows', async () => {
    const rows = [{ n: 1 }, { n: 2 }];
    const forms = [
      { n: [1, 2] },
      tableFromArrays({ n: Int32Array.of(1, 2) }),
      rows.map((r) => new Row(r)),
      rows.values(),
    ];
    for (const form of forms) expect(await through(form)).toEqual(rows);
    expect(await through({ n: [] })).toEqual([]);
    expect(await through([[1], [2, 'b']])).toEqual([
      { _1: 1, _2: null },
      { _1: 2, _2: 'b' },
    ]);
  });
});

describe('results', () => {
  test("times are in UTC, whatever the machine's zone", async () => {
    await through([{ ts: new Date('2026-03-02T01:10:00Z') }]);
    const text =
      "select date_trunc('hour', ts) as h, ts::date as d, ts::timestamp as wall from t where ts = '2026-03-02 01:10'";
    expect(await session.sql(text)).toEqual([
      { h: new Date('2026-03-02T01:00:00Z'), d: '2026-03-02', wall: '2026-03-02T01:10:00' },
    ]);
  });

  test.each([
    ['1.50', '1.50'],
    ['255::utinyint', 255],
    ['18446744073709551615::ubigint', 2n ** 64n - 1n],
    ['[1, 2]::int[2]', [1, 2]],
    ["'b'::enum('a', 'b')", 'b'],
    ["time '09:30:00.5'", '09:30:00.5'],
    ["'00000000-0000-0000-0000-00000000000a'::uuid", '00000000-0000-0000-0000-00000000000a'],
    ["'1969-01-01 00:00:01'::timestamp_s", '1969-01-01T00:00:01'],
    ["'1969-01-01 00:00:01.5'::timestamp_ms", '1969-01-01T00:00:01.500'],
    ['null', null],
    ["(1, 'a')", [1, 'a']],
    ["['a', 'b']::varchar[2]", ['a', 'b']],
  ])('%s', async (expression, expected) => {
    expect(await valueOf(expression)).toStrictEqual(expected);
  });

  test.each([
    ["timestamptz '2026-01-01 00:00:00.000001'", /00:00:00\.000001Z, finer than .* date_trunc/],
    ["'infinity'::timestamptz", /outside the years 1 to 9999/],
    ["'-infinity'::date", /outside the years 1 to 9999/],
    ["timestamp '10000-01-01'", /outside the years 1 to 9999/],
    ["'2026-01-01'::timestamp_ns", /TIMESTAMP_NS. Cast it/],
  ])('%s is refused, since it would not come out whole', async (expression, message) => {
    await expect(valueOf(expression)).rejects.toThrow(message);
  });
});
