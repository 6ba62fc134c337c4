import Big from 'big.js';
import { DateTime, Duration } from 'luxon';
import { describe, expect, test } from 'vitest';
import { inferSchema, Row, showString } from 'tws-tester';
import { expectError, nested, throughSchema } from '../../support/harness.js';

const column = (...values) => values.map((v) => ({ v }));

describe('inferSchema', () => {
  test.each([
    [[true], 'BOOLEAN'],
    [[null, '007'], 'STRING'],
    [[1, 2n ** 60n], 'BIGINT'],
    [[1, 2.5], 'DOUBLE'],
    [[2.5, 1], 'DOUBLE'],
    [[1e300], 'DOUBLE'],
    [[new Date(0), DateTime.fromMillis(0)], 'TIMESTAMP'],
    [[Uint8Array.of(1)], 'BINARY'],
    [[new Big(1)], 'DECIMAL(38,18)'],
    [[Duration.fromMillis(1)], 'INTERVAL DAY TO SECOND'],
    [[Duration.fromObject({ years: 1 })], 'INTERVAL YEAR TO MONTH'],
    [
      [Duration.fromObject({ years: 1 }), Duration.fromMillis(1), Duration.fromObject({ years: 1 })],
      'INTERVAL',
    ],
    [[[], [1, null], [0.5]], 'ARRAY<DOUBLE>'],
    [[new Map([['a', [1]]])], 'MAP<STRING, ARRAY<BIGINT>>'],
    [[{ z: 1 }, new Row({ a: 'x', z: 0.5 })], 'STRUCT<z: DOUBLE, a: STRING>'],
  ])('%o is %s, and fits it', (values, ddl) => {
    const schema = inferSchema(column(...values));
    expect(schema.toDDL()).toBe(`v ${ddl}`);
    for (const row of column(...values)) expect(throughSchema(schema, row)).toHaveProperty('v');
  });

  test('keeps the order in which fields appear, and numbers unnamed ones', () => {
    expect(inferSchema([{ z: 1 }, JSON.parse('{"__proto__":1,"z":1}')]).fieldNames()).toEqual([
      'z',
      '__proto__',
    ]);
    expect(inferSchema([[1, 'a']]).toDDL()).toBe('_1 BIGINT,_2 STRING');
  });

  test.each([
    [column(null), 'CANNOT_DETERMINE_TYPE', "'v'"],
    [column({ tags: [] }), 'CANNOT_DETERMINE_TYPE', "'v.tags.element'"],
    [column(1, 'one'), 'CANNOT_MERGE_TYPE', "'v' holds both long (1) and string ('one')"],
    [column(new Set()), 'CANNOT_INFER_TYPE_FOR_FIELD', "'v' holds an instance of Set"],
    [[], 'CANNOT_INFER_EMPTY_SCHEMA', 'no rows'],
    [[5], 'CANNOT_INFER_SCHEMA_FOR_TYPE', '5'],
  ])('cannot type %o', (rows, condition, phrase) => {
    expectError(() => inferSchema(rows), condition, phrase);
  });
});

test.each([inferSchema, showString])('%o refuses cyclic and very deep rows', (read) => {
  const cyclic = {};
  cyclic.self = cyclic;
  expectError(() => read([cyclic]), 'CYCLIC_VALUE');
  expectError(() => read([nested(100_000, (inner) => ({ inner }), 1)]), 'NESTING_TOO_DEEP');
});

describe('showString without a schema', () => {
  test('infers the columns, and copes with missing, null and mixed ones', () => {
    const rows = [
      { n: 1, mixed: 1, none: null },
      { n: 2.5, mixed: 'x', list: [] },
    ];
    expect(showString(rows).split('\n')).toEqual([
      '+---+-----+----+----+',
      '|  n|mixed|none|list|',
      '+---+-----+----+----+',
      '|1.0|    1|NULL|NULL|',
      '|2.5|    x|NULL|  []|',
      '+---+-----+----+----+',
      '',
    ]);
  });

  test('shows 20 rows and 20 characters by default', () => {
    const rows = Array.from({ length: 21 }, () => ({ v: 'x'.repeat(21) }));
    expect(showString(rows)).toMatch(/\|x{17}\.{3}\|\n.*\nonly showing top 20 rows$/);
    expect(showString(rows, { numRows: Infinity, truncate: false }).match(/x{21}/g)).toHaveLength(21);
  });

  test('refuses bad options', () => {
    expectError(() => showString([], { trunkate: 1 }), 'UNKNOWN_OPTION', "'truncate'");
    expectError(() => showString([], { numRows: 1.5 }), 'INVALID_ARGUMENT', 'numRows');
  });
});
