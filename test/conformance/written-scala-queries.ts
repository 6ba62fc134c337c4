// Written queries for flatMapGroupsWithState and mapGroupsWithState, which only Scala Spark has.
import type { Batch, Op, Query, Run, ScriptedRow, Wire } from './scenario.js';
import { KEY_TYPES, VALUES } from './value-pools.js';
import { batch, differs, event, processing, query, row, rowsAt, value } from './written-queries.js';

const flatMap = (run: Partial<Run> = {}, schema = 'int'): Partial<Run> => ({
  api: 'groups',
  method: 'flatMapGroupsWithState',
  variables: [value(schema, undefined, 'state')],
  ...run,
});
const map = (run: Partial<Run> = {}) =>
  flatMap({ method: 'mapGroupsWithState', outputMode: 'Update', ...run });
const pandas = (run: Partial<Run> = {}) => flatMap({ method: undefined, ...run });

const update = (written: Wire = 1): Op => ['state', 'update', written];
const [get, exists, remove] = ['get', 'exists', 'remove'].map((method): Op => ['state', method]);
const timeout = (duration: Wire): Op => ['state', 'setTimeoutDuration', duration];
const keyed = (key: Wire, ...script: Op[]): ScriptedRow => ({ key: [key], ts: 100, script });
const of = (...rows: ScriptedRow[]): Batch => ({ time: 0, rows });
const at = (...times: number[]): Batch[] => times.map((time) => ({ time, rows: [] }));
const onTimeout = (...script: Op[]): Partial<Run> => ({ onTimer: [[['a'], [script]]] });

const timeouts = [
  query(
    'a timeout call that does nothing ends the deadline',
    flatMap({ ...processing, batches: [batch(0, update(), timeout(10)), ...at(10, 11, 12)] }),
  ),
  query(
    'a call with rows that does nothing ends the deadline',
    map({ ...processing, batches: [batch(0, update(), timeout(10)), batch(1), ...at(11)] }),
  ),
  query(
    'the same deadline again, without an update',
    flatMap({ ...processing, batches: [batch(0, update(), timeout(10)), batch(5, timeout(5)), ...at(11)] }),
  ),
  query(
    'the same deadline again, after a remove',
    flatMap({
      ...processing,
      batches: [batch(0, timeout(10)), batch(5, remove, timeout(5)), batch(6, timeout(4))],
    }),
  ),
  query(
    'the same deadline again, in PySpark',
    pandas({ ...processing, batches: [batch(0, update(), timeout(10)), batch(5, timeout(5))] }),
  ),
  ...['int', 'string', 'a int'].map((schema) =>
    query(
      `a timeout without a value of ${schema}`,
      flatMap(
        {
          ...processing,
          ...onTimeout(exists, get),
          batches: [batch(0, timeout('1 second')), ...at(1001), batch(1002, exists), batch(1003, remove)],
        },
        schema,
      ),
    ),
  ),
  query(
    'a timeout call sets the watermark as its deadline',
    flatMap({
      ...event,
      ...onTimeout(['state', 'timeoutAfterWatermark', 0]),
      batches: [
        batch(0, ['state', 'setTimeoutTimestamp', 0, '99 milliseconds']),
        rowsAt(),
        rowsAt(),
        rowsAt(),
      ],
    }),
  ),
  ...['None', 'EventTime'].map((timeMode) =>
    query(
      `no-data batches in mode ${timeMode}`,
      flatMap({
        ...event,
        timeMode,
        noDataBatches: true,
        batches: [rowsAt(100), rowsAt(100, 50), rowsAt(101)],
      }),
    ),
  ),
];

const initial = [keyed('a', update(1)), keyed('b', update(2)), keyed(null, update(3))];
const twice = [keyed('a', update(1)), keyed('a', update(2))];

const initialStates = [
  ...[false, true].flatMap((skipsInitialKeys) => {
    const settings = { initial, skipsInitialKeys, partitions: 2 };
    const name = skipsInitialKeys ? 'skipped initial keys' : 'initial state';
    return [
      query(`${name}: a first batch without rows`, map({ ...settings, batches: [of(), batch(0, get)] })),
      query(
        `${name}: the only row is late`,
        flatMap({ ...settings, ...event, batches: [{ time: 0, rows: [row(0, remove)] }] }),
      ),
      query(
        `${name}: a first batch that fails once`,
        flatMap({
          ...settings,
          batches: [{ ...of(keyed('b', get, remove), keyed('c', ['do', 'crash'])), crashes: true }],
        }),
      ),
      query(`${name}: a key twice`, flatMap({ ...settings, initial: twice })),
    ];
  }),
  query('initial state: added at a restart', flatMap(), flatMap({ initial, batches: [batch(0, exists)] })),
  query('initial state: dropped at a restart', flatMap({ initial }), flatMap({ batches: [batch(0, get)] })),
  differs(
    'A key twice in a group function',
    query('initial state: a key twice, at a restart', flatMap(), flatMap({ initial: twice })),
  ),
  ...['string', 'a int'].map((schema) =>
    differs(
      "Null as a group function's initial state",
      query(
        `initial state: a null ${schema}`,
        flatMap({ initial: [keyed('a', update(null))], batches: [batch(0, exists)] }, schema),
      ),
    ),
  ),
];

const stored = (name: string, schema: string, ...values: Wire[]) =>
  query(
    name,
    flatMap(
      {
        batches: [update, () => get].map((op) => of(...values.map((each, key) => keyed(`${key}`, op(each))))),
      },
      schema,
    ),
  );
const keysOf = (type: string, keys: Wire[]) =>
  query(
    `keys of type ${type}`,
    flatMap({
      ...processing,
      keyColumns: [['k', type]],
      partitions: 2,
      batches: [of(...[...keys, null].map((key) => keyed(key, exists, update(), timeout(1)))), ...at(2)],
    }),
  );

const types = [
  query(
    'every type in state',
    flatMap(
      {
        batches: [
          of(
            ...[0, 1, 2, 3, 4, 5].map((index) =>
              keyed(
                `${index}`,
                update(
                  Object.fromEntries(
                    Object.values(VALUES).map((pool, field) => [`f${field}`, pool[index] ?? null]),
                  ),
                ),
              ),
            ),
          ),
          of(...[0, 1, 2, 3, 4, 5].map((index) => keyed(`${index}`, get))),
        ],
      },
      Object.keys(VALUES)
        .map((type, field) => `f${field} ${type}`)
        .join(', '),
    ),
  ),
  ...KEY_TYPES.filter(
    (type) => !/int$|long|string|date|decimal\(38/.test(type) || type.startsWith('struct'),
  ).map((type) => keysOf(type, VALUES[type])),
  stored('a struct of nulls is a value', 'a int, b string', { a: null, b: null }),
  differs(
    'A value that does not fit its schema',
    stored('null in a field that is not null', 'a int not null', { a: null }),
  ),
  stored('a varchar in state', 'varchar(3)', 'a'),
  differs('An interval in a group function', stored('an interval in state', 'interval day to second', 1500)),
  query('a float is read back', flatMap({ batches: [batch(0, update(0.1), get)] }, 'float')),
  differs(
    'Group state that is read back',
    query('a decimal is read back', flatMap({ batches: [batch(0, update('1.235'), get)] }, 'decimal(5,2)')),
  ),
  query('a null update', flatMap({ batches: [batch(0, update(), update(null), get)] })),
];

const misuse = [
  query('an event-time timeout without a watermark', flatMap({ timeMode: 'EventTime' })),
  query('output mode Complete', flatMap({ outputMode: 'Complete' })),
  query('avro', flatMap({ encoding: 'avro', batches: [batch(0, update())] })),
  differs(
    'A `flatMapGroupsWithState` function that returns null',
    query('flatMapGroupsWithState returns null', flatMap({ batches: [batch(0, ['do', 'returnNull'])] })),
  ),
  differs(
    'A `mapGroupsWithState` function that returns null',
    query('mapGroupsWithState returns null', map({ batches: [batch(0, ['do', 'returnNull'])] })),
  ),
];

const [writes, reads] = [update(), get].map((op) => ({ outputMode: 'Update', batches: [batch(0, op)] }));
const evolve = (...schemas: string[]) =>
  query(
    `restart: ${schemas.join(' -> ')}`,
    ...schemas.map((schema, index) =>
      flatMap({ batches: [batch(0, index === 0 ? update({ a: 1 }) : get)] }, schema),
    ),
  );

const restarts = [
  evolve('a int', 'b int', 'b int, c int'),
  evolve('a int', 'a long'),
  evolve('a int not null', 'a int', 'a int not null'),
  query('restart: a timeout is switched on', flatMap(), flatMap(processing)),
  query('restart: a timeout is switched off', flatMap(processing), flatMap()),
  query(
    'restart: another kind of timeout',
    flatMap({ ...processing, batches: [batch(0, timeout(500))] }),
    flatMap({ ...event, batches: [of({ ...keyed('b'), ts: 501 }), rowsAt()] }),
  ),
  query('restart: map after flatMap', flatMap({ ...writes, outputMode: 'Append' }), map(reads)),
  query('restart: applyInPandasWithState after flatMap', flatMap(writes), pandas(reads)),
  query('restart: flatMap after applyInPandasWithState', pandas(writes), flatMap(reads)),
];

export const writtenScalaQueries: Query[] = [...timeouts, ...initialStates, ...types, ...misuse, ...restarts];
