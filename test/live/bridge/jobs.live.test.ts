// Each job runs on real Spark, in one session, and must give what it gives in the tester.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { HOSTS } from './hosts.js';
import { FIRST, SECOND } from './live-jobs.js';
import { askJobs, comparable, onHost, outputInTester, survivors } from './live-support.js';

const scratch = mkdtempSync(join(tmpdir(), 'tws-live-'));
const folderFor = (name) => (mkdirSync(join(scratch, `${name}-marks`)), join(scratch, `${name}-marks`));

const usual = {
  yes: true,
  tiny: -128,
  small: 32767,
  whole: -2147483648,
  big: 9007199254740993n,
  single: Math.fround(0.1),
  twice: 0.1 + 0.2,
  money: '1234567890123456789012345678.0123456789',
  text: 'a "b"\n\\ \u0000 \u2028 😀',
  bytes: Uint8Array.of(0, 255, 10),
  day: '1582-10-04',
  at: SECOND,
  wall: '2025-03-09T02:30:00.123456',
  list: [[1.5, null], null, []],
  byName: new Map([
    ['zebra', FIRST],
    ['ant', null],
    ['Moth', new Date(-1)],
  ]),
  byPair: new Map([
    [{ A: 2, b: null }, Uint8Array.of(1)],
    [{ A: 1, b: '2020-02-29' }, null],
  ]),
  nested: { Inner: { x: -(2n ** 63n) }, n: '-0.05' },
};
const nulls = Object.fromEntries(Object.keys(usual).map((name) => [name, null]));
const extreme = {
  ...nulls,
  single: -Infinity,
  twice: NaN,
  money: '0.0000000000',
  text: '',
  bytes: new Uint8Array(),
  day: '0001-01-01',
  at: new Date('1500-01-01T00:00:00.001Z'),
  wall: '9999-12-31T23:59:59.999999',
  list: [[5e-324, Infinity, 1.7976931348623157e308]],
  byName: new Map(),
  nested: { Inner: null, n: null },
};
const typeBatches = [usual, extreme, nulls, usual].map((v) => [
  { k: 1, v },
  { k: 2, v: { ...nulls, twice: -0 } },
]);

const KEYS = {
  plain: [
    { a: 'x', b: 9007199254740993n, c: '0.00000001', d: '1000-01-01', e: Uint8Array.of(0), f: false },
    { a: null, b: null, c: null, d: null, e: null, f: null },
  ],
  times: [
    { a: FIRST, b: '2025-03-09T02:30:00', c: { from: SECOND, n: null } },
    { a: SECOND, b: '2025-03-09T02:30:00', c: { from: SECOND, n: null } },
    { a: null, b: null, c: null },
  ],
  unsafe: [
    { a: NaN, b: ['x', null], c: { Upper: 1 }, d: Math.fround(0.1) },
    { a: NaN, b: ['x', null], c: { Upper: 2 }, d: Math.fround(0.1) },
    { a: 0, b: null, c: null, d: NaN },
  ],
};
const at = (ms) => (row) => ({ ...row, ts: new Date(ms) });
const keyBatches = (keys) => [[...keys, ...keys].map(at(1000)), keys.map(at(9000)), []];
const rowsOf = (k, count) => Array.from({ length: count }, (_, index) => ({ k, n: count - index }));
const inRepeatedHour = [FIRST, SECOND].flatMap((at) => [FIRST, SECOND].map((end) => ({ at, span: { end } })));
const harmed = (folder) => [
  [{ k: 'a', folder: null }],
  [
    { k: 'a', folder: null },
    { k: 'b', folder: null },
    { k: 'b', folder },
  ],
  [
    { k: 'a', folder: null },
    { k: 'b', folder: null },
  ],
];

const minute = (count) => new Date(count * 60_000);
const message = (user, id, at) => ({ value: JSON.stringify({ user, id, ts: minute(at) }) });
const sale = (k, n, at) => ({ k, n, ts: minute(at) });

const SAME_AS_TESTER = {
  hourly_sessions: {
    batches: [
      [
        message('a', 1, 1),
        message('a', 1, 1),
        message('a', 2, 2),
        message('b', 3, 3),
        message('bot', 4, 500),
      ],
      [message('a', 5, 100)],
      [message('b', 6, 0)],
    ],
  },
  two_sources: {
    rowType: 'source string, k string, n int, ts timestamp',
    sources: ['shop', 'web'],
    batches: [
      { shop: [sale('a', 1, 1), sale('a', 1, 30)] },
      { shop: [sale('a', 2, 2)], web: [sale('a', 4, 3), sale('b', 8, 15)] },
      { web: [sale('b', 16, 16)] },
    ],
  },
  sliding_updates: {
    batches: [[sale('a', 1, 1), sale('a', 2, 7), sale('b', null, 12)], [sale('a', 4, 8)], [sale('a', 8, 6)]],
  },
  processor_types: { batches: typeBatches },
  group_types: { batches: typeBatches },
  ...Object.fromEntries(
    Object.entries(KEYS).flatMap(([name, keys]) =>
      ['processor', 'group'].map((kind) => [`${kind}_keys_${name}`, { batches: keyBatches(keys) }]),
    ),
  ),
  large_initial_batch: {
    rowType: 'k string, n int',
    settings: { 'spark.sql.execution.arrow.maxRecordsPerBatch': 2 },
    batches: [[...rowsOf('a', 5), ...rowsOf('b', 4000)], rowsOf('idle', 1)],
  },
  // With its initial state, each key but b fills its last chunk, and nothing follows d.
  whole_chunks: {
    rowType: 'k string, n int',
    settings: { 'spark.sql.execution.arrow.maxRecordsPerBatch': 3 },
    batches: [[...rowsOf('a', 5), ...rowsOf('b', 4), ...rowsOf('c', 2), ...rowsOf('d', 6)], rowsOf('d', 3)],
  },
  repeated_hour: {
    settings: { 'spark.sql.execution.arrow.maxRecordsPerBatch': 3 },
    batches: [[...inRepeatedHour, ...inRepeatedHour], inRepeatedHour],
  },
  initial_groups: {
    rowType: 'k string, n int',
    batches: [
      [...rowsOf('a', 2), ...rowsOf('b', 1)],
      [...rowsOf('a', 1), ...rowsOf('idle', 1)],
    ],
  },
  noisy: { rowType: 'k string, n int', batches: [rowsOf('a', 2)] },
  numbered_map: { rowType: 'k string, n int', batches: [rowsOf('a', 2), rowsOf('a', 1)] },
  large_key: { rowType: 'k string, n int', batches: [rowsOf('a', 4000), rowsOf('a', 1), rowsOf('a', 2)] },
};

const oldNode = join(scratch, 'old-node');
writeFileSync(oldNode, '#!/bin/sh\necho v18.19.0\n', { mode: 0o755 });

const plain = { rowType: 'k string, n int', batches: [rowsOf('a', 1)] };
const OTHERS = {
  intervals: {
    ...plain,
    before: [
      'k',
      "interval '-1 02:03:04.005' day to second as span",
      "interval '50' hour as hours",
      "interval '1-2' year to month as term",
    ],
    after: ['seen', 'string(span) as span', 'string(hours) as hours', 'string(term) as term'],
  },
  as_given: { ...plain, before: ['k', "map('z', 1, 'a', 2) as m", 'n as `x.y z`'] },
  frames: { ...plain, batches: [rowsOf('a', 4001)], options: { order_by: 'n' } },
  stamps: {
    rowType: 'k string, ts timestamp',
    modules: ['stamps', 'stamps'],
    batches: [[at(1000)({ k: 'a' })], [at(2000)({ k: 'a' })], [at(500)({ k: 'late' }), at(3000)({ k: 'a' })]],
  },
  query_info: { ...plain, batches: [rowsOf('a', 1), rowsOf('a', 1)] },
  throwing: { ...plain, batches: [rowsOf('bad', 1)] },
  bad_init: plain,
  widened: {
    modules: ['typed'],
    rowType: 'n tinyint, k string, extra int',
    batches: [[{ k: 'a', n: 1, extra: 0 }]],
    reads: [{ stateVarName: 'count' }],
  },
  null_input: { ...plain, modules: ['typed'], batches: [[{ k: 'a', n: null }]] },
  fraction: { modules: ['typed'], rowType: 'k string, n double', batches: [[{ k: 'a', n: 1.5 }]] },
  missing_column: { modules: ['typed'], rowType: 'k string', batches: [[{ k: 'a' }]] },
  no_node: { ...plain, modules: ['typed'], options: { node: 'no-such-node' } },
  old_node: { ...plain, modules: ['typed'], options: { node: oldNode } },
};

// The Python host would need many minutes, since it makes a round trip for each entry.
const ONLY_ON_JVM = {
  hoard: {
    rowType: 'k string, n int',
    before: ['k', 'explode(sequence(1, n)) as n'],
    batches: [[{ k: 'a', n: 1_000_000 }], [{ k: 'a', n: 1 }]],
  },
};

afterAll(() => rmSync(scratch, { recursive: true }));

describe.each(HOSTS)('on the %s host', (host) => {
  const [killedFolder, stuckFolder] = [folderFor(`killed-${host}`), folderFor(`stuck-${host}`)];
  const sameAsTester = {
    ...SAME_AS_TESTER,
    killed: { rowType: 'k string, folder string', batches: harmed(killedFolder), failures: 1 },
    stuck: {
      rowType: 'k string, folder string',
      batches: harmed(stuckFolder),
      stopAt: { batch: 1, file: join(stuckFolder, 'reached') },
    },
  };

  const cases = { ...sameAsTester, ...OTHERS, ...(host === 'jvm' && ONLY_ON_JVM) };

  let results;
  beforeAll(async () => void (results = await askJobs(onHost(host, cases), scratch)), 1_200_000);

  test.runIf(host === 'jvm')('a key has a million rows, elements and entries', () => {
    const sum = (1_000_000 * 1_000_001) / 2;
    expect(results.hoard.output).toEqual([
      [{ rows: 1_000_000, listSum: 0, mapSum: 0 }],
      [{ rows: 1, listSum: sum, mapSum: 2 * sum }],
    ]);
  });

  test.each(Object.entries(sameAsTester))(
    '%s gives the rows of the tester',
    (name, { batches, failures = 0 }) => {
      const expected = outputInTester(name, batches);
      expect(expected.flat()).not.toEqual([]);
      expect(results[name].errors.slice(failures)).toEqual([]);
      expect(results[name].output.map(comparable)).toEqual(expected);
    },
  );

  test('a killed child fails the batch, and no process outlives Spark', async () => {
    expect(results.killed.errors[0]).toContain("The job's Node process was killed by signal 9");
    await expect
      .poll(() => [...survivors(killedFolder), ...survivors(stuckFolder)], { timeout: 10_000 })
      .toEqual([]);
  });

  test('intervals pass through rows', () => {
    expect(results.intervals.output).toEqual([
      [
        {
          seen: 'P-1DT-2H-3M-4.005S P2DT2H P1Y2M',
          span: "INTERVAL '-1 02:03:04.005' DAY TO SECOND",
          hours: "INTERVAL '50' HOUR",
          term: "INTERVAL '1-2' YEAR TO MONTH",
        },
      ],
    ]);
  });

  test('without a schema, a row has every column, and a map keeps its order', () => {
    const seen = "[ { k: 'a', m: Map(2) { 'z' => 1, 'a' => 2 }, 'x.y z': 1 } ]";
    expect(results.as_given.output).toEqual([[{ seen, 'a.b c': 2 }]]);
  });

  test("order_by sorts a key's rows, and frames are cut at the job's limit", () => {
    expect(results.frames.output[0].map((row) => row.seen)).toEqual([
      "[ 'a', 1500, 1, 1500 ]",
      "[ 'a', 1500, 1501, 3000 ]",
      "[ 'a', 1001, 3001, 4001 ]",
    ]);
  });

  test('one job feeds another through eventTimeColumnName', () => {
    expect(results.stamps).toMatchObject({
      errors: [],
      output: [1000, 2000, 3000].map(($time) => [{ ts: { $time }, k: 'a' }]),
    });
  });

  test("getQueryInfo gives Spark's ids", () => {
    const [[first], [second]] = results.query_info.output;
    const uuid = expect.stringMatching(/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/);
    expect(first).toEqual({ batchId: 0, queryId: uuid, runId: uuid });
    expect(first.runId).not.toBe(first.queryId);
    expect(second).toEqual({ ...first, batchId: 1 });
  });

  test("a narrower column is widened, and Spark's state reader shows the state", () => {
    expect(results.widened).toEqual({
      errors: [],
      output: [[{ k: 'a', count: 1 }]],
      state: [[{ key: { k: 'a' }, value: { value: 1 }, partition_id: 0 }]],
    });
  });

  test.each([
    ['throwing', /RangeError: no such key\n +at failOn \(\S*live-jobs\.ts:\d+:\d+\)[^]*the root of it/],
    ['bad_init', /^JobError: TwsError: .*lnog[^]*live-jobs\.ts:\d+/i],
    ['null_input', /FIELD_NOT_NULLABLE.*field n/],
    ['fraction', /^ValueError: n is a double in the DataFrame, but a int/],
    ['missing_column', /^ValueError: The columns \['n'\] are needed/],
    ['no_node', /^JobError: Node could not be started as 'no-such-node'.*Install Node 20/],
    ['old_node', /^JobError: .* is Node 18\.19\.0, which is too old\. Install Node 20/],
  ])('%s reaches the driver with its reason', (name, reason) => {
    expect(results[name].errors[0]).toMatch(reason);
  });
});
