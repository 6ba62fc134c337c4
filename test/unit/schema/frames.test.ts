import * as arrow from 'apache-arrow';
import * as aq from 'arquero';
import { Duration } from 'luxon';
import { describe, expect, test } from 'vitest';
import {
  applyInPandas,
  cogroup,
  frameLength,
  inferSchema,
  Row,
  StreamTester,
  toFrame,
  toRows,
  TwsTester,
} from 'tws-tester';
import { echo, expectError, jobOf } from '../../support/harness.js';

describe('plain frames', () => {
  test('convert to and from rows, with null where a row lacks a column', () => {
    const frame = toFrame([{ b: 1 }, new Row({ a: 'x', b: undefined })]);
    expect(Object.entries(frame)).toEqual([
      ['b', [1, null]],
      ['a', [null, 'x']],
    ]);
    expect(toRows(frame)).toStrictEqual([
      { b: 1, a: null },
      { b: null, a: 'x' },
    ]);
    expect([frameLength(frame), frameLength({}), toFrame([]), toRows({ a: [] })]).toEqual([2, 0, {}, []]);
  });

  test('may have typed arrays as columns, and any name for a column', () => {
    const frame = Object.fromEntries([
      ['__proto__', Float64Array.of(0.5)],
      ['length', BigInt64Array.of(1n)],
      ['array', [2]],
    ]);
    expect(Object.entries(toRows(frame)[0])).toEqual([
      ['__proto__', 0.5],
      ['length', 1],
      ['array', 2],
    ]);
    expect(Object.keys(toFrame(toRows(frame)))).toEqual(['__proto__', 'length', 'array']);
  });

  test('that are malformed are refused by column', () => {
    expectError(() => toRows({ a: [1], b: [] }), 'FRAME_LENGTH_MISMATCH', "column 'b'");
    expectError(() => frameLength({ a: 'text' }), 'INVALID_FRAME', "column 'a'");
    expectError(() => toRows([{ a: 1 }]), 'INVALID_FRAME', 'toFrame(rows)');
  });
});

const field = (name, type) => new arrow.Field(name, type, true);
const vector = arrow.vectorFromArray;
const words = (value) =>
  Uint32Array.from([0n, 32n, 64n, 96n], (shift) => Number(BigInt.asUintN(32, value >> shift)));
const at = new Date('2026-03-02T09:00:00.123Z');

const arrowTable = new arrow.Table({
  n: vector([3, 1, 2], new arrow.Int32()),
  big: vector([2n ** 60n + 1n, null, -5n], new arrow.Int64()),
  real: vector([0.5, NaN, null], new arrow.Float64()),
  flag: vector([true, null, false], new arrow.Bool()),
  word: vector(['x', null, 'x'], new arrow.Dictionary(new arrow.Utf8(), new arrow.Int32())),
  ms: vector([at, null, new Date(-1)], new arrow.TimestampMillisecond()),
  micros: vector([at, null, new Date(-1)], new arrow.TimestampMicrosecond('UTC')),
  day: vector([new Date('2026-03-02'), null, new Date('1969-12-31')], new arrow.DateDay()),
  price: vector([words(-1250n), null, words(10n ** 30n)], new arrow.Decimal(2, 38, 128)),
  bytes: vector([Uint8Array.of(1), null, Uint8Array.of()], new arrow.Binary()),
  wait: vector([90n, null, 0n], new arrow.DurationSecond()),
  list: vector([[1n, null], null, []], new arrow.List(field('item', new arrow.Int64()))),
  pair: vector(
    [{ id: 7n, at }, null, { id: null, at: null }],
    new arrow.Struct([field('id', new arrow.Int64()), field('at', new arrow.TimestampMillisecond())]),
  ),
  map: vector(
    [new Map([['k', 1n]]), null, new Map()],
    new arrow.Map_(
      field('entries', new arrow.Struct([field('key', new arrow.Utf8()), field('value', new arrow.Int64())])),
    ),
  ),
});

const columns = arrowTable.schema.names;
const plainRows = [
  [
    3,
    2n ** 60n + 1n,
    0.5,
    true,
    'x',
    at,
    at,
    '2026-03-02',
    '-12.50',
    Uint8Array.of(1),
    Duration.fromObject({ minutes: 1, seconds: 30 }),
    [1, null],
    { id: 7, at },
    new Map([['k', 1]]),
  ],
  [1, null, NaN],
  [
    2,
    -5,
    null,
    false,
    'x',
    new Date(-1),
    new Date(-1),
    '1969-12-31',
    `1${'0'.repeat(28)}.00`,
    Uint8Array.of(),
    Duration.fromObject({}),
    [],
    { id: null, at: null },
    new Map(),
  ],
].map((values) => Object.fromEntries(columns.map((name, index) => [name, values[index] ?? null])));

const filteredAndSorted = (table) => table.filter(aq.escape((row) => row.n > 1)).orderby('n');
const simple = ['n', 'real', 'flag', 'word', 'ms'];
const simpleRows = plainRows.map((row) => Object.fromEntries(simple.map((name) => [name, row[name]])));

describe.each([
  ['an Arrow table', arrowTable, plainRows],
  ['an Arrow record batch', arrowTable.batches[0], plainRows],
  ['an Arrow table that was read from IPC', arrow.tableFromIPC(arrow.tableToIPC(arrowTable)), plainRows],
  ['a slice of two Arrow batches', arrowTable.concat(arrowTable).slice(2, 4), [plainRows[2], plainRows[0]]],
  ['an Arquero table', aq.from(plainRows), plainRows],
  [
    'a filtered and sorted Arquero table',
    filteredAndSorted(aq.from(plainRows)),
    [plainRows[2], plainRows[0]],
  ],
  ['the same over Arrow columns', filteredAndSorted(aq.fromArrow(arrowTable)), [plainRows[2], plainRows[0]]],
  [
    'an Arquero table that was read from IPC',
    aq.fromArrow(arrow.tableToIPC(arrowTable.select(simple))),
    simpleRows,
  ],
])('%s', (_, table, rows) => {
  const frameEcho = { ...echo, usesFrames: true };

  test('gives the same values as plain rows', () => {
    expect(toRows(table)).toEqual(rows);
    expect([frameLength(table), toFrame(table)]).toEqual([rows.length, toFrame(rows)]);
    expect(inferSchema(table).toDDL()).toBe(inferSchema(rows).toDDL());
  });

  test('is taken as input, as initial state and as output', () => {
    expect(new TwsTester(frameEcho).testInPandas('k', table)).toEqual(toFrame(rows));
    expect(new TwsTester(echo).test('k', table)).toEqual(rows);
    expect(new StreamTester(jobOf(undefined, { groupBy: 'n' })).batch(table)).toEqual(
      rows.toSorted((a, b) => a.n - b.n),
    );
    expect(new TwsTester({ ...frameEcho, handleInputRows: () => [table] }).test('k', [])).toEqual(rows);
    let initial;
    new TwsTester(
      { ...frameEcho, handleInitialState: (_key, frame) => (initial = frame) },
      { initialState: [['k', table]] },
    );
    expect(initial).toEqual(toFrame(rows));
  });

  test('is not mistaken for an iterable of frames', () => {
    expectError(
      () => new TwsTester({ ...frameEcho, handleInputRows: () => table }).test('k', []),
      'UDF_RETURN_TYPE',
      'bare frame',
    );
  });
});

test("what Arquero's left join leaves undefined is null", () => {
  expect(toRows(aq.table({ k: [1] }).join_left(aq.table({ k: [2], v: [3] })))).toStrictEqual([
    { k: 1, v: null },
  ]);
});

test('an Arrow type without a counterpart is refused by column', () => {
  expectError(
    () => toRows(new arrow.Table({ clock: vector([1], new arrow.TimeSecond()) })),
    'UNSUPPORTED_ARROWTYPE',
    "'clock'",
  );
});

describe('applyInPandas and cogroup, without schemas', () => {
  const outputStructType = 'key string, total long';
  const sum = (values) => values.reduce((total, value) => total + value, 0);

  test('take rows, frames and tables alike', () => {
    const rows = [
      { k: 'b', v: 1 },
      { k: 'a', v: 2 },
      { k: 'b', v: 3 },
    ];
    const func = (key, frame) => aq.table({ key: [key], total: [sum(frame.v)] });
    for (const data of [rows, toFrame(rows), arrow.tableFromJSON(rows)]) {
      expect(applyInPandas(data, { groupBy: 'k', func, outputStructType })).toEqual([
        { key: 'a', total: 2 },
        { key: 'b', total: 4 },
      ]);
    }
  });

  test('a side that lacks a key, or has no rows, keeps its columns', () => {
    const calls = (right, groupBy) => {
      const seen = [];
      cogroup([{ k: 'a', v: 1 }], right, {
        groupBy,
        outputStructType,
        func: (...call) => (seen.push(call), {}),
      });
      return seen;
    };
    expect(calls([{ j: 'b', w: 2 }], { left: 'k', right: ['j'] })).toEqual([
      ['a', { k: ['a'], v: [1] }, { j: [], w: [] }],
      ['b', { k: [], v: [] }, { j: ['b'], w: [2] }],
    ]);
    expect([calls({ k: [], w: [] }, 'k')[0][2], calls([], 'k')[0][2]]).toEqual([{ k: [], w: [] }, { k: [] }]);
  });

  test('refuse keys of two types, an async function and a missing schema', () => {
    const options = { groupBy: 'k', func: () => ({}), outputStructType };
    expectError(
      () => cogroup([], [], { ...options, leftStructType: 'k int', rightStructType: 'k long' }),
      'DATATYPE_MISMATCH',
    );
    expectError(() => applyInPandas([], { ...options, func: async () => ({}) }), 'ASYNC_HANDLER');
    expectError(
      () => applyInPandas([], { ...options, outputStructType: undefined }),
      'INVALID_ARGUMENT',
      'outputStructType',
    );
  });
});
