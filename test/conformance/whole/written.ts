// Whole queries that each settle one of Spark's rules.
import type { Wire } from '../scenario.js';
import type { Aggregation, Logic, Processor, Run, Step, WholeQuery } from './scenario.js';
import { sourcesOf } from './scenario.js';

const EVENTS = 'k string, ts timestamp, v int';

/** Rows on and beside the ends of 10 ms windows, and on and beside both watermarks at a delay of 5. */
// prettier-ignore
const A = [
  [['x', 1, 1], ['x', 1, 1], ['y', 15, 2], [null, 9, null], ['z', null, 3]],
  [['x', 1, 1], ['w', 10, 4], ['y', 25, 5]],
  [['x', 1, 1], ['p', 9, 6], ['q', 10, 7], ['r', 11, 8], ['y', 45, 9], ['z', null, 3]],
  [['x', 20, 1], ['y', 21, 2]],
];
const B = [
  undefined,
  [['b', 22, 1]],
  [
    ['b', 3, 2],
    ['c', 30, 3],
  ],
  [['b', 60, 4]],
];

export const a: Step = ['source', 'a'];
export const b: Step = ['source', 'b'];
export const mark = (column = 'ts', delay = 5): Step => ['withWatermark', column, delay];
export const union = (left: Step[], right: Step[]): Step => ['union', left, right];
export const dedupe = (...columns: string[]): Step =>
  columns[0] ? ['dropDuplicates', columns] : ['dropDuplicates'];
export const within = (...columns: string[]): Step =>
  columns[0] ? ['dropDuplicatesWithinWatermark', columns] : ['dropDuplicatesWithinWatermark'];
export const agg = (keys: string[], aggregates: Aggregation['aggregates'] = { n: 'count(*)' }): Step => [
  'agg',
  { keys, aggregates },
];
export const windows = (window: Aggregation['window'], keys = ['k'], aggregates = {}): Step => [
  'agg',
  { keys, window, aggregates: { n: 'count(*)', ...aggregates } },
];
export const logic: Logic = { keys: ['k'], time: 'ts', timeMode: 'EventTime', outputMode: 'Append', gap: 5 };
export const processor = (settings: Partial<Processor> = {}): Step => [
  'transformWithState',
  { ...logic, kind: 'count', ...settings },
];
export const groups = (settings: Partial<Logic> = {}): Step => [
  'applyInPandasWithState',
  { ...logic, ...settings },
];
const copy: Step = [
  'map',
  [
    ['k', 'string', 'k'],
    ['ts', 'timestamp', 'ts'],
    ['v', 'int', 'v'],
  ],
];
const readAll: Step = ['filter', ['always']];
const later: Step = ['withColumn', 'later', 'timestamp', ['plus', 'ts', 7]];
const tumbling = windows(['ts', 10]);
const update = { outputMode: 'Update' } as const;
const complete = { outputMode: 'Complete' } as const;

type Settings = Partial<Run> & { schema?: string; rows?: Wire[][][] };

function runOf(
  plan: Step[],
  { schema: _, rows = A, ...settings }: Settings,
  from = 0,
  to = rows.length,
): Run {
  const batches = rows.map((each, index) => ({
    time: 10 * index,
    rows: { a: each, ...(sourcesOf(plan).includes('b') && B[index] && { b: B[index] }) },
  }));
  return {
    plan,
    outputMode: 'Append',
    partitions: 1,
    encoding: 'unsaferow',
    noDataBatches: false,
    batches: batches.slice(from, to),
    readsAfter: [],
    ...settings,
  };
}

export function query(name: string, plan: Step[], settings: Settings = {}): WholeQuery {
  const sources = { a: settings.schema ?? EVENTS, ...(sourcesOf(plan).includes('b') && { b: EVENTS }) };
  return { name, sources, runs: [runOf(plan, settings)] };
}

function restart(
  name: string,
  before: Step[],
  after: Step[],
  first: Settings = {},
  second = first,
): WholeQuery {
  const runs = [runOf(before, first, 0, 2), runOf(after, second, 2)];
  return { name: `restart: ${name}`, sources: { a: EVENTS, b: EVENTS }, runs };
}

const allOf = (functions: string[]) => Object.fromEntries(functions.map((name) => [name, `${name}(v)`]));

/** Aggregates `values` under one key, a batch for each list, beside a key that has only null. */
function ofType(type: string, functions: string[], ...values: Wire[][]): WholeQuery {
  const rows = values.map((batch) => [['none', null], ...batch.map((value) => ['x', value])]);
  return query(
    `${functions.join(', ')} of ${type}: ${JSON.stringify(values)}`,
    [a, agg(['k'], allOf(functions))],
    {
      ...update,
      schema: `k string, v ${type}`,
      rows,
    },
  );
}

const FIVE = ['count', 'sum', 'min', 'max', 'avg'];
const ORDERED = ['count', 'min', 'max'];
const [NAN, INFINITY, MINUS_ZERO] = ['NaN', 'Infinity', '-0'].map((text) => ({ $double: text }));
const ODD_KEYS = {
  schema: 'k double',
  rows: [
    [[0], [NAN], [null]],
    [[MINUS_ZERO], [NAN], [null]],
  ],
};

// Which row is first is settled only because each batch of the source is one partition.
// prettier-ignore
const UNEQUAL_DUPLICATES = { rows: [[['x', 20, 2], ['x', 10, 1], ['y', 12, 4], ['x', 30, 3]], [['y', 40, 5]]] };

const operators = [
  query('no stateful operator', [a, mark(), ['filter', ['before', 'ts', 20]]], { noDataBatches: true }),
  query('dedupe without a watermark', [a, dedupe()]),
  query('dedupe with the time', [a, mark(), dedupe('ts', 'k')], { readsAfter: [0, 1, 2] }),
  query('dedupe with the time, and no-data batches', [a, mark(), dedupe()], { noDataBatches: true }),
  query('dedupe without the time', [a, mark(), dedupe('k')], { noDataBatches: true }),
  query('a dedupe keeps the first row of a batch', [a, dedupe('k')], UNEQUAL_DUPLICATES),
  query(
    'a dedupe within the watermark keeps the first row of a batch',
    [a, mark(), within('k')],
    UNEQUAL_DUPLICATES,
  ),
  query('dedupe by a column named twice', [a, dedupe('v', 'k', 'v')]),
  query('dedupe of zeros and NaN', [a, dedupe()], ODD_KEYS),
  query('dedupe, then a select without the time', [a, mark(), dedupe('k'), ['select', ['k']]]),
  query('dedupe, then an aggregate without the time', [a, mark(), dedupe('k'), agg(['k'])], update),
  query('dedupe after a select without the time', [a, mark(), ['select', ['k']], dedupe()]),
  query('dedupe after a map', [a, mark(), copy, dedupe()], { noDataBatches: true }),
  query('dedupe after the time is replaced', [a, mark(), ['withColumn', 'ts', 'timestamp', 'ts'], dedupe()]),
  query('dedupe within the watermark', [a, mark(), within('k')], { readsAfter: [0, 1, 2] }),
  query('dedupe within the watermark, by all columns', [a, mark(), within()], { noDataBatches: true }),
  query('dedupe within the watermark, then a select', [a, mark(), within('k'), ['select', ['k']]]),
  query('dedupe in Update', [a, mark(), dedupe(), within('k')], update),
  query('dedupe in Complete', [a, mark(), dedupe(), tumbling], { ...complete, noDataBatches: true }),
  ...(['Append', 'Update', 'Complete'] as const).flatMap((outputMode) => [
    query(`tumbling windows in ${outputMode}`, [a, mark(), tumbling], { outputMode, readsAfter: [1, 2] }),
    query(`sliding windows in ${outputMode}`, [a, mark(), windows(['ts', 10, 4], [])], {
      outputMode,
      noDataBatches: true,
    }),
    query(`the time as a key in ${outputMode}`, [a, mark(), agg(['k', 'ts'])], { outputMode }),
    query(`no time in the key in ${outputMode}`, [a, mark(), agg(['k'], { last: 'max(ts)' })], {
      outputMode,
    }),
    query(`no key in ${outputMode}`, [a, agg([], allOf(FIVE))], {
      outputMode,
      partitions: 3,
      rows: [[], A[0], []],
    }),
    query(`windows without a watermark in ${outputMode}`, [a, tumbling], { outputMode }),
    query(
      `windows of windows in ${outputMode}`,
      [a, mark(), tumbling, readAll, windows(['window', 20], [])],
      {
        outputMode,
      },
    ),
  ]),
  query('late rows that share a window', [a, mark(), tumbling], {
    rows: [
      [['x', 30, 1]],
      [],
      [
        ['x', 1, 1],
        ['x', 2, 1],
        ['y', 3, 1],
        ['x', 21, 1],
      ],
    ],
  }),
  query('windows before 1970', [a, mark(), windows(['ts', 10, 5])], {
    ...update,
    rows: [
      [
        ['x', -11, 1],
        ['x', -10, 1],
        ['x', -1, 1],
        ['x', 0, 1],
      ],
      [['x', -1, 1]],
    ],
  }),
  query('windows on another column', [a, later, mark(), windows(['later', 10])], update),
  query(
    'sliding windows of windows',
    [a, mark(), windows(['ts', 10, 5]), windows(['window', 20, 10], ['k'], { sum: 'sum(n)' })],
    { noDataBatches: true },
  ),
  query('the window as a key, after a filter', [
    a,
    mark(),
    tumbling,
    readAll,
    agg(['window'], { sum: 'sum(n)' }),
  ]),
  query('the window as a key', [a, mark(), tumbling, agg(['window'], { sum: 'sum(n)' })]),
  query('windows, then a dedupe', [a, mark(), tumbling, dedupe('window', 'k')], { noDataBatches: true }),
  query('windows, then a dedupe within the watermark', [a, mark(), tumbling, within('window', 'k')]),
  query('windows in Update, then a dedupe', [a, mark(), tumbling, dedupe()], update),
  query('an aggregate in Update, then a dedupe', [a, agg(['k']), dedupe()], update),
  query('an aggregate in Complete, then a dedupe', [a, agg(['k']), dedupe()], complete),
  query('an aggregate that nothing reads', [a, agg(['k'], allOf(FIVE)), ['select', ['k', 'max']]], update),
  query('the same aggregate twice', [a, agg(['k'], { p: 'sum(v)', q: 'sum(v)', r: 'avg(v)' })], update),
  query('zeros and NaN as keys', [a, agg(['k'])], { ...ODD_KEYS, ...update }),
  query('the time and its window as keys', [a, mark(), windows(['ts', 10], ['ts'])]),
  query('a filter after the watermark', [a, mark(), ['filter', ['isNot', 'k', 'y']], tumbling]),
];

const types = [
  ofType('int', FIVE, [2147483647, 1], [2147483647, null]),
  ofType('tinyint', FIVE, [127, 127], [-3]),
  ofType('long', FIVE, [2 ** 40, -1], [3]),
  ofType('float', FIVE, [0.1, 1.5], [NAN]),
  ofType('double', FIVE, [0.1], [0.2], [INFINITY], [NAN]),
  ofType('double', FIVE, [MINUS_ZERO], [0]),
  ofType('decimal(5,2)', FIVE, ['999.99', '0.01'], ['-0.02']),
  ofType('decimal(12,2)', FIVE, ['1.00', '0.01'], ['-3.02']),
  ofType('decimal(38,18)', FIVE, ['1.000000000000000001', '1.000000000000000000'], ['0.000000000000000000']),
  ofType('decimal(38,0)', ['sum'], ['9'.repeat(38)], ['1']),
  ofType('string', ORDERED, ['b', 'B', ''], ['\uffff', '😀']),
  ofType('timestamp', ORDERED, [5, -5], [7]),
  ofType('date', ORDERED, ['2020-01-02'], ['1969-12-31']),
  ofType('boolean', ORDERED, [true], [false]),
  ofType('string', ['sum', 'avg'], ['1.5', '2']),
  ofType('timestamp', ['sum', 'avg'], [1000, 2500]),
  ofType('boolean', ['sum'], [true]),
  ofType('date', ['avg'], ['2020-01-02']),
];

const session = (settings: Partial<Processor> = {}) => processor({ kind: 'session', ...settings });
const none = { timeMode: 'None' } as const;
const asText: Step = ['withColumn', 'kind', 'string', 'kind'];
const onAt = { time: 'at' };

const chains = [
  query(
    'four operators',
    [a, mark(), within('k', 'ts'), session({ marksTime: true }), dedupe(), windows(['at', 10])],
    { noDataBatches: true },
  ),
  query('two processors, with the time column', [
    a,
    mark(),
    session({ marksTime: true }),
    processor({ ...onAt, kind: 'buckets' }),
  ]),
  query(
    'two processors, without the time column',
    [a, mark(), session(), processor({ ...onAt, kind: 'buckets' })],
    { noDataBatches: true },
  ),
  query('a processor without the time column, then windows', [a, mark(), processor(), windows(['at', 10])]),
  query('a processor without the time column, then a dedupe', [a, mark(), processor(), dedupe()], {
    noDataBatches: true,
  }),
  query('a processor in mode None, with the time column', [
    a,
    mark(),
    processor({ ...none, marksTime: true }),
    windows(['at', 10]),
  ]),
  query('a processor in processing time, with the time column', [
    a,
    mark(),
    processor({ timeMode: 'ProcessingTime', marksTime: true, shift: 10 }),
    windows(['at', 10]),
  ]),
  query('a processor in event time after a map', [a, mark(), copy, processor({ kind: 'buckets' })]),
  query('the time column after a map', [a, mark(), copy, processor({ marksTime: true })]),
  query('a processor in event time without a watermark', [a, processor()]),
  query('a processor in Update, in a query in Append', [
    a,
    mark(),
    processor({ ...update, marksTime: true }),
    dedupe(),
  ]),
  query('a processor in Complete', [a, processor(none), agg(['k'], { n: 'max(n)' })], complete),
  query('windows, then a processor', [
    a,
    mark(),
    windows(['ts', 10], ['k'], { at: 'max(ts)' }),
    processor({ ...onAt, kind: 'buckets', marksTime: true, shift: 20 }),
  ]),
  query(
    'an aggregate in Update, then a processor',
    [a, agg(['k'], { ts: 'max(ts)' }), processor(none)],
    update,
  ),
  query('a dedupe, then a group function', [a, mark(), dedupe(), groups()], { noDataBatches: true }),
  query('a group function after a map', [a, mark(), copy, groups()]),
  query('a group function in Update, in a query in Append', [a, groups({ ...none, ...update })]),
  query('a group function in Append, in a query in Update', [a, groups(none)], update),
  query('two group functions', [a, groups(none), groups({ ...none, ...onAt })]),
  query('a group function, then a dedupe', [a, mark(), groups(), dedupe()]),
  query('a group function, a column and a dedupe', [a, mark(), groups(), asText, dedupe()], {
    noDataBatches: true,
  }),
  query('a group function, then a processor', [a, mark(), groups(), processor({ ...none, ...onAt })]),
  query('a group function in Update, then a processor', [a, mark(), groups(update), processor(onAt)], update),
  query('a group function, then an aggregate', [a, groups(none), agg(['k'])], update),
  query(
    'a group function in Update, then an aggregate',
    [a, groups({ ...none, ...update }), agg(['k'])],
    update,
  ),
  query('windows, then a group function', [
    a,
    mark(),
    windows(['ts', 10], ['k'], { ts: 'max(ts)' }),
    groups(none),
  ]),
  query('a processor, then a group function', [a, mark(), session({ marksTime: true }), groups(onAt)]),
];

const watermarks = [
  query('two watermarks in a row', [a, mark(), mark('ts', 10), tumbling]),
  query('two watermarks and no operator', [a, mark(), mark('ts', 10)]),
  query('a second watermark on another column', [a, later, mark(), mark('later', 1), dedupe()]),
  query('a second watermark after a map', [a, mark(), copy, mark('ts', 10), tumbling]),
  query('a second watermark after a dedupe', [a, mark(), dedupe(), mark('ts', 10), tumbling]),
  query('a second watermark after a dedupe within the first', [a, mark(), within('k'), mark('ts', 10)]),
  query('a second watermark after windows', [
    a,
    mark(),
    windows(['ts', 10], ['k'], { ts: 'max(ts)' }),
    mark(),
    dedupe('k', 'ts'),
  ]),
  query(
    'a second watermark after windows in Update',
    [a, mark(), windows(['ts', 10], ['k'], { ts: 'max(ts)' }), mark()],
    update,
  ),
  query('a second watermark after a processor', [a, mark(), processor(), mark('at', 1), windows(['at', 10])]),
  query('a second watermark after a processor in mode None', [
    a,
    mark(),
    processor(none),
    mark('at', 1),
    dedupe(),
  ]),
  query('a second watermark after a processor in processing time', [
    a,
    mark(),
    processor({ timeMode: 'ProcessingTime' }),
    mark('at', 1),
    windows(['at', 10]),
  ]),
  query(
    'a second watermark after an aggregate in Complete',
    [a, mark(), agg(['k'], { ts: 'max(ts)' }), mark()],
    complete,
  ),
  query('a processor in event time after one in processing time', [
    a,
    mark(),
    processor({ timeMode: 'ProcessingTime' }),
    session(onAt),
  ]),
  query('the time column without a watermark', [a, processor({ marksTime: true })]),
  query('a second watermark after timers', [a, mark(), session(), mark('at', 1), windows(['at', 10])]),
  query('a second watermark after the time column', [
    a,
    mark(),
    processor({ marksTime: true }),
    mark('at', 1),
    dedupe(),
  ]),
  query(
    'a second watermark after a group function',
    [a, mark(), groups(update), asText, mark('at', 1), dedupe('k', 'kind')],
    update,
  ),
  query('the first watermark after a dedupe', [a, dedupe(), mark(), tumbling]),
  query('a watermark on a window', [a, tumbling, mark('window')], update),
  query('a watermark on each side', [union([a, mark()], [b, mark('ts', 1)]), tumbling], {
    noDataBatches: true,
  }),
  query(
    'two delays, then a dedupe within the watermark',
    [union([a, mark('ts', 1)], [b, mark('ts', 10)]), within('k')],
    { readsAfter: [1] },
  ),
  query('a watermark on the left', [union([a, mark()], [b]), tumbling]),
  query('a watermark on the right', [union([a], [b, mark()]), tumbling]),
  query('a watermark on the right, then a dedupe', [union([a], [b, mark()]), dedupe()], {
    noDataBatches: true,
  }),
  query('a watermark on the right, then a processor', [union([a], [b, mark()]), session()]),
  query('a watermark after a union', [union([a], [b]), mark(), tumbling]),
  query('a watermark on one side and after', [union([a, mark()], [b]), mark(), tumbling]),
  query('watermarks on two columns', [union([a, later, mark()], [b, later, mark('later')]), dedupe()]),
  query('a dedupe on each side', [union([a, mark(), dedupe()], [b, mark(), within('k')]), tumbling], {
    partitions: 2,
  }),
  query('a dedupe on the side without a watermark', [union([a, mark()], [b, dedupe()]), dedupe()], {
    noDataBatches: true,
  }),
  query('a processor on the side without a watermark', [union([a, mark(), processor()], [b, session()])]),
  query('an aggregate on each side', [union([a, agg(['k'])], [b, agg(['k'])])], update),
  query('windows on each side', [union([a, mark(), tumbling], [b, mark(), tumbling])]),
  query(
    'an aggregate on one side in Complete',
    [union([a, agg(['k'], { v: 'max(v)' })], [b, ['select', ['v', 'k']]])],
    complete,
  ),
  query('a group function on each side', [union([a, groups(none)], [b, groups(none)])]),
  query('the same stream twice', [a, mark(), union([], []), tumbling]),
  query('the same watermark under two filters', [
    a,
    mark(),
    union([['filter', ['isNot', 'k', 'y']]], [readAll]),
    tumbling,
  ]),
  query('the same source under two watermarks', [a, union([mark()], [mark('ts', 10)]), tumbling]),
  query('the same dedupe twice', [a, mark(), dedupe(), union([], [])]),
];

const marked = [a, mark()];
const both = union([a, mark()], [b, mark()]);
const sums = (aggregates) => [a, agg(['k'], aggregates)];
const asLong: Step = ['withColumn', 'v', 'long', 'v'];

const refusals = [
  query('Complete without an aggregate', [a, dedupe()], complete),
  query('a dedupe within no watermark', [a, within('k')]),
  query('a dedupe within a watermark that a map lost', [a, mark(), copy, within('k')]),
  query('a dedupe by a column that is not there', [a, dedupe('nothing')]),
  query('a select of a column that is not there', [a, ['select', ['nothing']]]),
  query('a key that is not there', [a, agg(['nothing'])], update),
  query('an aggregate of a column that is not there', [a, agg(['k'], { n: 'sum(nothing)' })], update),
  query('a watermark on a number', [a, mark('v')]),
  query('a negative delay', [a, mark('ts', -1)]),
  query('windows on a number', [a, windows(['v', 10])], update),
  query('a slide longer than the window', [a, windows(['ts', 10, 11])], update),
  query('a window of no length', [a, windows(['ts', 0])], update),
  query('a union with fewer columns', [union([a], [b, ['select', ['k', 'ts']]])]),
  query('a union with more columns', [union([a], [b, later])]),
  query('a union of int and long', [union([a], [b, asLong])]),
  query('a union of int and timestamp', [union([a], [b, ['withColumn', 'v', 'timestamp', 'ts']])]),
  query('avro and a dedupe', [a, dedupe()], { encoding: 'avro' }),
  query('avro and an aggregate', [a, agg(['k'])], { ...update, encoding: 'avro' }),
  query('avro and a group function', [a, groups(none)], { encoding: 'avro' }),
  query('avro and no operator', [a], { encoding: 'avro' }),
];

const restarts = [
  restart(
    'the same plan',
    [both, dedupe(), tumbling],
    [both, dedupe(), tumbling],
    { partitions: 2 },
    { partitions: 3 },
  ),
  restart('other stateless steps', [...marked, tumbling], [a, copy, mark('ts', 20), readAll, tumbling]),
  restart('no watermark any more', [...marked, dedupe()], [a, dedupe()]),
  restart('a new watermark', [a, dedupe()], [...marked, dedupe()]),
  restart('one more operator', [...marked, tumbling], [...marked, dedupe(), tumbling]),
  restart('one more operator at the end', [...marked, dedupe()], [...marked, dedupe(), dedupe()]),
  restart('one operator fewer', [...marked, dedupe(), tumbling], [...marked, tumbling]),
  restart('a first operator', [a], [a, dedupe()]),
  restart('no operator any more', [a, dedupe()], [a]),
  restart('the other dedupe', [...marked, dedupe('k')], [...marked, within('k')]),
  restart('more keys', [a, dedupe('k', 'ts')], [a, dedupe()]),
  restart('keys in another order', [a, dedupe('k', 'ts')], [a, dedupe('ts', 'k')]),
  restart('a key of another type', [a, dedupe()], [a, asLong, dedupe()]),
  restart(
    'a key of another name',
    [...marked, later, agg(['ts'])],
    [...marked, later, agg(['later'])],
    update,
  ),
  restart('one more aggregate', sums({ n: 'sum(v)' }), sums({ n: 'sum(v)', m: 'max(v)' }), update),
  restart('max for min', sums({ n: 'min(v)' }), sums({ n: 'max(v)' }), update),
  restart('count for sum', sums({ n: 'sum(v)' }), sums({ n: 'count(v)' }), update),
  restart('sum for count', sums({ n: 'count(v)' }), sums({ n: 'sum(v)' }), update),
  restart('an aggregate of another type', sums({ n: 'max(v)' }), sums({ n: 'max(ts)' }), update),
  restart('an aggregate of another name', sums({ n: 'sum(v)' }), sums({ m: 'sum(v)' }), update),
  restart('longer windows', [...marked, tumbling], [...marked, windows(['ts', 20])]),
  restart('sliding for tumbling', [...marked, tumbling], [...marked, windows(['ts', 10, 5])]),
  restart('tumbling for sliding', [...marked, windows(['ts', 10, 5])], [...marked, tumbling]),
  restart('Update for Append', [...marked, tumbling], [...marked, tumbling], {}, update),
  restart('Append for Complete', [...marked, tumbling], [...marked, tumbling], complete, {}),
  restart('one more source', [...marked, dedupe()], [both, dedupe()]),
  restart('one source fewer', [both, dedupe()], [...marked, dedupe()]),
  restart('the same source twice', [...marked, dedupe()], [...marked, union([], []), dedupe()]),
  restart('avro for unsaferow', [a, dedupe()], [a, dedupe()], {}, { encoding: 'avro' }),
  restart('another processor', [...marked, dedupe(), processor()], [...marked, dedupe(), session()]),
  restart('a group function for a processor', [...marked, processor()], [...marked, groups()]),
  restart('another timeout', [...marked, groups(none)], [...marked, groups()]),
];

export const writtenWholeQueries = [
  ...operators,
  ...types,
  ...refusals,
  ...restarts,
  ...watermarks,
  ...chains,
];
