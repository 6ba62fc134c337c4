// Each of Scala's group functions in each place of a query, in each output mode, to settle which ones Spark refuses.
import type { Logic, Run, Step, WholeQuery } from './scenario.js';
import {
  a,
  agg,
  b,
  dedupe,
  groups,
  logic,
  mark,
  processor,
  query,
  union,
  windows,
  within,
} from './written.js';

const MODES: Run['outputMode'][] = ['Append', 'Update', 'Complete'];
// prettier-ignore
const ROWS = [
  [['x', 1, 1], ['y', 15, 2], [null, 9, null]],
  [['x', 1, 1], ['w', 10, 4], ['y', 45, 5]],
  [['x', 10, 1], ['y', 41, 2]],
];

type Make = (settings: Partial<Logic>) => Step;
const FUNCTIONS: Record<string, Make> = {
  'flatMap (Append)': (settings) => ['flatMapGroupsWithState', { ...logic, ...settings }],
  'flatMap (Update)': (settings) => [
    'flatMapGroupsWithState',
    { ...logic, outputMode: 'Update', ...settings },
  ],
  map: (settings) => ['mapGroupsWithState', { ...logic, outputMode: 'Update', ...settings }],
};

const none = { timeMode: 'None' } as const;
const afterwards = { ...none, time: 'at' };
const newest = agg(['k'], { ts: 'max(ts)' });
const counts: Step = ['select', ['k', 'n']];
const copied: Step = ['withColumn', 'k', 'string', 'k'];
const tumbling = windows(['ts', 10], ['k'], { ts: 'max(ts)' });

/** Where a function stands. `outputMode` is the query's, which the other operators take if they can. */
const PLACES: Record<string, (make: Make, outputMode: Logic['outputMode']) => Step[]> = {
  alone: (make) => [a, make(none)],
  'alone, in processing time': (make) => [a, make({ timeMode: 'ProcessingTime' })],
  'alone, in event time': (make) => [a, mark(), make({})],
  'before an aggregate': (make) => [a, make(none), agg(['k'], { n: 'sum(n)' })],
  'in event time, before an aggregate': (make) => [a, mark(), make({}), agg(['k'], { n: 'sum(n)' })],
  'before windows': (make) => [a, make(none), mark('at'), windows(['at', 10])],
  'in processing time, before windows': (make) => [
    a,
    make({ timeMode: 'ProcessingTime' }),
    mark('at'),
    windows(['at', 10]),
  ],
  'in event time, before windows': (make) => [a, mark(), make({}), mark('at'), windows(['at', 10])],
  'after an aggregate': (make) => [a, newest, make(none)],
  'after windows': (make) => [a, mark(), tumbling, make(none)],
  'in event time, after windows': (make) => [a, mark(), tumbling, make({})],
  'beside windows': (make) => [
    union([a, mark(), make({}), counts], [b, mark(), windows(['ts', 10]), counts]),
  ],
  'before a dedupe': (make) => [a, make(none), dedupe('kind')],
  'before a dedupe by time': (make) => [a, make(none), mark('at'), dedupe('at')],
  'in event time, before a dedupe': (make) => [a, mark(), make({}), dedupe('kind')],
  'after a dedupe': (make) => [a, mark(), within('k', 'ts'), make({})],
  'before a processor': (make, outputMode) => [a, make(none), processor({ ...afterwards, outputMode })],
  'in event time, before a processor': (make, outputMode) => [
    a,
    mark(),
    make({}),
    processor({ ...afterwards, outputMode }),
  ],
  'after a processor': (make, outputMode) => [
    a,
    mark(),
    processor({ outputMode, marksTime: true }),
    make({ time: 'at' }),
  ],
  'before applyInPandasWithState': (make, outputMode) => [
    a,
    make(none),
    groups({ ...afterwards, outputMode }),
  ],
  'after applyInPandasWithState': (make, outputMode) => [
    a,
    groups({ ...none, outputMode }),
    make(afterwards),
  ],
  'after applyInPandasWithState and a step': (make, outputMode) => [
    a,
    groups({ ...none, outputMode }),
    copied,
    make(afterwards),
  ],
  ...Object.fromEntries(
    Object.entries(FUNCTIONS).flatMap(([name, other]) => [
      [`before ${name}`, (make) => [a, make(none), other(afterwards)]],
      [`beside ${name}`, (make) => [union([a, mark(), make({})], [b, mark(), other({})])]],
    ]),
  ),
  'twice, in event time first': (make) => [a, mark(), make({}), make(afterwards)],
  'twice, in event time last': (make) => [a, make(none), mark('at'), make({ time: 'at' })],
  'twice, before an aggregate': (make) => [a, make(none), make(afterwards), agg(['k'], { n: 'sum(n)' })],
};

export const writtenScalaWholeQueries: WholeQuery[] = Object.entries(PLACES).flatMap(([place, planOf]) =>
  Object.entries(FUNCTIONS).flatMap(([name, make]) =>
    MODES.flatMap((outputMode) => {
      const plan = planOf(make, outputMode === 'Update' ? 'Update' : 'Append');
      // Without an aggregation, Complete is refused whatever else the query has.
      const isSettled =
        outputMode === 'Complete' && place !== 'alone' && !JSON.stringify(plan).includes('"agg"');
      return isSettled ? [] : query(`${name} ${place}, in ${outputMode}`, plan, { outputMode, rows: ROWS });
    }),
  ),
);
