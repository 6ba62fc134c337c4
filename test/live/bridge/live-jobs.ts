// The jobs of jobs.live.test.ts. Each runs in the tester and, from a bundle, on Spark.
import { appendFileSync, existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import {
  applyInPandasWithState,
  flatMapGroupsWithState,
  frameLength,
  toFrame,
  toRows,
  transformWithState,
  withBigInt,
} from 'tws-tester';
import { queries } from './live-queries.js';
import { shop } from './shop-job.js';

/** All that a job can tell about a value: its class, its digits and the order of its entries. */
const seen = (...values) =>
  inspect(values, { depth: null, maxArrayLength: null, maxStringLength: null, breakLength: Infinity });

// Both are 01:30 in St. John's, the zone of the workers and the session, on the night that its clocks go back.
export const [FIRST, SECOND] = [new Date('2025-11-02T04:00:00Z'), new Date('2025-11-02T05:00:00Z')];

const isOnSpark = process.argv[1].endsWith('job.mjs');

const processorOf = (init, handlers) => () => {
  let state;
  const bound = Object.entries(handlers).map(([name, handler]) => [
    name,
    (...args) => handler(state, ...args),
  ]);
  return { init: (handle) => void (state = { handle, ...init(handle) }), ...Object.fromEntries(bound) };
};

const ALL_TYPES =
  'yes boolean, tiny tinyint, small smallint, whole int, big long, single float, twice double, ' +
  'money decimal(38,10), text string, bytes binary, day date, at timestamp, wall timestamp_ntz, ' +
  'list array<array<double>>, byName map<string,timestamp>, byPair map<struct<A:int,b:date>,binary>, ' +
  'nested struct<Inner:struct<x:long>,n:decimal(5,2)>';

const everyType = {
  groupBy: 'k',
  inputStructType: withBigInt(`k int, v struct<${ALL_TYPES}>`),
  outputStructType: withBigInt(`seen string, ${ALL_TYPES}`),
};

const KEY_TYPES = {
  plain: 'a string, b long, c decimal(12,8), d date, e binary, f boolean',
  times: 'a timestamp, b timestamp_ntz, c struct<from:timestamp,n:int>',
  unsafe: 'a double, b array<string>, c struct<Upper:int>, d float',
};

function keysOf(keyType) {
  const inputStructType = withBigInt(`${keyType}, ts timestamp`);
  return {
    groupBy: inputStructType.fieldNames().slice(0, -1),
    inputStructType,
    outputStructType: 'seen string',
    watermark: { column: 'ts', delay: 0 },
  };
}

/** Shows each call, and the key's count of rows. A call with rows sets a timer. */
const tally = (expiry) =>
  processorOf((handle) => ({ count: handle.getValueState('count', 'int') }), {
    handleInitialState: ({ count }, _key, start) => count.update(start),
    handleInputRows({ count, handle }, key, rows) {
      count.update((count.get() ?? 0) + [...rows].length);
      handle.registerTimer(expiry);
      return [{ seen: seen('rows', key, count.get()) }];
    },
    handleExpiredTimer: ({ count }, key) => [{ seen: seen('timer', key, count.get()) }],
  });

const keyJobs = Object.entries(KEY_TYPES).flatMap(([name, keyType]) => [
  [
    `processor_keys_${name}`,
    transformWithState({
      ...keysOf(keyType),
      timeMode: 'EventTime',
      processor: tally(5000),
    }),
  ],
  [
    `group_keys_${name}`,
    flatMapGroupsWithState({
      ...keysOf(keyType),
      stateStructType: 'int',
      timeoutConf: 'EventTimeTimeout',
      func(key, rows, state) {
        if (!state.hasTimedOut) {
          state.update((state.getOption() ?? 0) + [...rows].length);
          state.setTimeoutTimestamp(5000);
        }
        return [{ seen: seen(state.hasTimedOut, key, state.getOption()) }];
      },
    }),
  ],
]);

/** Counts each key's rows. `onRow` runs after the count is written and before the call ends. */
const counter = (onRow, options = {}) =>
  transformWithState({
    groupBy: 'k',
    outputStructType: 'k string, count long',
    processor: processorOf((handle) => ({ count: handle.getValueState('count', 'long') }), {
      handleInitialState: ({ count }, _key, start) => count.update(start),
      *handleInputRows({ count, handle }, k, rows) {
        for (const row of rows) {
          count.update((count.get() ?? 0) + 1);
          onRow(row, handle);
        }
        yield { k, count: count.get() };
      },
    }),
    ...options,
  });

/** Does `harm` the first time that Spark, and not the tester, meets the row that names a folder. */
const onceOnSpark = (harm) => (row, handle) => {
  if (!row.folder || !isOnSpark) return;
  appendFileSync(join(row.folder, 'pids'), `${process.pid}\n`);
  if (existsSync(join(row.folder, 'reached'))) return;
  // A read sends the writes so far to Spark, which must then forget them.
  handle.listTimers();
  writeFileSync(join(row.folder, 'reached'), '');
  harm();
};

function failOn({ k }) {
  if (k === 'bad') throw new RangeError('no such key', { cause: new Error('the root of it') });
}

const INTERVALS = 'span interval day to second, hours interval hour, term interval year to month';

export const jobs = {
  ...Object.fromEntries(keyJobs),
  ...queries,
  shop,

  processor_types: transformWithState({
    ...everyType,
    processor: processorOf(
      (handle) => ({
        value: handle.getValueState('value', withBigInt(ALL_TYPES)),
        list: handle.getListState('list', withBigInt(ALL_TYPES)),
        map: handle.getMapState('map', withBigInt(ALL_TYPES), withBigInt(ALL_TYPES)),
      }),
      {
        *handleInputRows({ value, list, map }, _key, rows) {
          const { v } = [...rows][0];
          yield {
            seen: seen(value.get(), [...list.get()], [...map.iterator()], map.containsKey(v)),
            ...v,
          };
          value.update(v);
          list.appendValue(v);
          map.updateValue(v, v);
        },
      },
    ),
  }),

  group_types: applyInPandasWithState({
    ...everyType,
    stateStructType: withBigInt(ALL_TYPES),
    *func(_key, frames, state) {
      const [frame] = frames;
      const [{ v }] = toRows(frame);
      yield toFrame([{ seen: seen(frame.k, state.getOption()), ...v }]);
      state.update(v);
    },
  }),

  intervals: transformWithState({
    groupBy: 'k',
    inputStructType: `k string, ${INTERVALS}`,
    outputStructType: `seen string, ${INTERVALS}`,
    processor: processorOf(() => ({}), {
      handleInputRows: (_, _key, rows) =>
        Array.from(rows, ({ k, ...row }) => ({ seen: Object.values(row).join(' '), ...row })),
    }),
  }),

  as_given: transformWithState({
    groupBy: 'k',
    outputStructType: 'seen string, `a.b c` int',
    processor: processorOf(() => ({}), {
      handleInputRows: (_, _key, rows) => Array.from(rows, (row) => ({ seen: seen(row), 'a.b c': 2 })),
    }),
  }),

  large_initial_batch: counter(() => {}, {
    initialState: [
      ['a', 100],
      ['idle', 7],
      ['a', 200],
    ],
  }),

  // Its timers are due at once, so they show whether the last key's call came before them.
  whole_chunks: transformWithState({
    groupBy: 'k',
    outputStructType: 'seen string',
    timeMode: 'ProcessingTime',
    initialState: [
      ['a', 100],
      ['c', 7],
    ],
    processor: tally(0),
  }),

  repeated_hour: transformWithState({
    groupBy: ['at', 'span'],
    inputStructType: 'at timestamp, span struct<end:timestamp>',
    outputStructType: 'seen string',
    timeMode: 'ProcessingTime',
    initialState: [
      [[FIRST, { end: SECOND }], 100],
      [[SECOND, { end: FIRST }], 200],
    ],
    processor: tally(0),
  }),

  initial_groups: flatMapGroupsWithState({
    groupBy: 'k',
    stateStructType: 'long',
    outputStructType: 'k string, count long',
    initialState: [
      ['a', 100],
      ['idle', 7],
    ],
    func(k, rows, state) {
      const count = (state.getOption() ?? 0) + [...rows].length;
      if (k === 'a') state.remove();
      else state.update(count);
      return [{ k, count }];
    },
  }),

  frames: transformWithState({
    groupBy: 'k',
    outputStructType: 'seen string',
    maxRecordsPerBatch: 1500,
    processor: () => ({
      usesFrames: true,
      init() {},
      handleInputRows: (key, frames) => [
        { seen: Array.from(frames, (frame) => seen(key, frameLength(frame), frame.n[0], frame.n.at(-1))) },
      ],
    }),
  }),

  stamps: transformWithState({
    groupBy: 'k',
    watermark: { column: 'ts', delay: 0 },
    timeMode: 'EventTime',
    eventTimeColumnName: 'ts',
    outputStructType: 'ts timestamp, k string',
    processor: processorOf(() => ({}), { handleInputRows: (_, _key, rows) => [...rows] }),
  }),

  query_info: transformWithState({
    groupBy: 'k',
    outputStructType: 'batchId long, queryId string, runId string',
    processor: processorOf(() => ({}), {
      handleInputRows({ handle }) {
        const info = handle.getQueryInfo();
        return [{ batchId: info.getBatchId(), queryId: info.getQueryId(), runId: info.getRunId() }];
      },
    }),
  }),

  numbered_map: transformWithState({
    groupBy: 'k',
    outputStructType: 'seen string',
    processor: processorOf((handle) => ({ counts: handle.getValueState('counts', 'map<int,int>') }), {
      *handleInputRows({ counts }, _key, rows) {
        yield { seen: seen(counts.get()) };
        counts.update(new Map(Array.from(rows, ({ n }) => [n, n])));
      },
    }),
  }),

  // Its rows, its list, its map and its output each take several messages.
  large_key: transformWithState({
    groupBy: 'k',
    inputStructType: 'k string, n int',
    outputStructType: 'n int, sum long',
    processor: processorOf(
      (handle) => ({
        list: handle.getListState('list', 'int'),
        map: handle.getMapState('map', 'int', 'int'),
      }),
      {
        *handleInputRows({ list, map }, _key, rows) {
          const all = [...list.get(), ...Array.from(rows, ({ n }) => n)];
          const sum = [...map.values()].reduce((total, n) => total + n, 0);
          list.put(all);
          for (const n of all) {
            map.updateValue(n, (map.getValue(n) ?? 0) + 1);
            yield { n, sum };
          }
        },
      },
    ),
  }),

  // It tells what its list and its map held before it added the call's rows to both.
  hoard: transformWithState({
    groupBy: 'k',
    inputStructType: 'k string, n int',
    outputStructType: 'rows int, listSum double, mapSum double',
    processor: processorOf(
      (handle) => ({
        list: handle.getListState('list', 'int'),
        map: handle.getMapState('map', 'int', 'int'),
      }),
      {
        *handleInputRows({ list, map }, _key, rows) {
          const sumOf = (numbers) => [...numbers].reduce((total, n) => total + n, 0);
          const numbers = Array.from(rows, ({ n }) => n);
          yield { rows: numbers.length, listSum: sumOf(list.get()), mapSum: sumOf(map.values()) };
          list.appendList(numbers);
          for (const n of numbers) map.updateValue(n, 2 * n);
        },
      },
    ),
  }),

  noisy: counter(() => {
    if (!isOnSpark) return;
    console.log('["done"]');
    process.stdout.write('x'.repeat(200_000));
    console.error('more');
  }),
  throwing: counter(failOn),
  typed: counter(() => {}, { inputStructType: 'k string, n int not null' }),
  bad_init: counter(() => {}, {
    processor: processorOf((handle) => handle.getValueState('count', 'lnog'), { handleInputRows() {} }),
  }),
  killed: counter(
    onceOnSpark(() => process.kill(process.pid, 'SIGKILL')),
    { timeMode: 'ProcessingTime' },
  ),
  stuck: counter(
    onceOnSpark(() => {
      for (;;);
    }),
    { timeMode: 'ProcessingTime' },
  ),
};
