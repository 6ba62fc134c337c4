// Written queries for applyInPandasWithState and frame processors.
import type { Batch, Op, Query, Run } from './scenario.js';
import { batch, differs, event, processing, query, row, rowsAt, value } from './written-queries.js';

const groups = (run: Partial<Run> = {}, schema = 'int'): Partial<Run> => ({
  api: 'groups',
  variables: [value(schema, undefined, 'state')],
  ...run,
});
const update = (written: unknown = 1): Op => ['state', 'update', written];
const rowsOf = (keys: string): Batch => ({
  time: 0,
  rows: [...keys].map((key) => ({ ...row(1), key: [key] })),
});

const evolve = (encoding: string, ...schemas: string[]) =>
  query(
    `group state under ${encoding}: ${schemas.join(' -> ')}`,
    ...schemas.map((schema, index) =>
      groups({ encoding, batches: [batch(0, index === 0 ? update({ a: 1 }) : ['state', 'get'])] }, schema),
    ),
  );

export const writtenGroupQueries: Query[] = [
  ...(['groups', 'frames'] as const).map((api) =>
    query(
      `${api}: frames that are left unread`,
      groups({ api, maxRecords: 2, readsFrames: 1, batches: [rowsOf('aaaaabccccd')] }),
    ),
  ),
  query(
    'a timeout fires strictly after its deadline',
    groups({
      ...processing,
      onTimer: [[['a'], [[['state', 'remove']]]]],
      batches: [
        batch(0, ['state', 'setTimeoutDuration', 10]),
        { time: 10, rows: [] },
        { time: 11, rows: [] },
      ],
    }),
  ),
  query('an event-time timeout without a watermark', groups({ timeMode: 'EventTime' })),
  query('group functions in output mode Complete', groups({ outputMode: 'Complete' })),
  query('a null group state', groups({ batches: [batch(0, update(null))] })),
  ...['None', 'EventTime'].map((timeMode) =>
    query(
      `groups: no-data batches in mode ${timeMode}`,
      groups({
        ...event,
        timeMode,
        noDataBatches: true,
        batches: [rowsAt(100), rowsAt(100, 50), rowsAt(101)],
      }),
    ),
  ),
  ...['unsaferow', 'avro'].map((encoding) => evolve(encoding, 'a int', 'b int', 'b int, c int')),
  evolve('avro', 'a tinyint not null'),
  evolve('unsaferow', 'a int, `b c` int'),
  evolve('unsaferow', 'a int not null', 'a int', 'a int not null'),
  query('groups: a timeout is switched on', groups(), groups(processing)),
  query(
    'groups: another kind of timeout',
    groups({ ...processing, batches: [batch(0, ['state', 'setTimeoutDuration', 500])] }),
    groups({
      ...event,
      batches: [{ time: 0, rows: [{ ...row(501), key: ['b'] }] }, rowsAt()],
      onTimer: [[['a'], [[['state', 'remove']]]]],
    }),
  ),
  query('groups: another output mode', groups(), groups({ outputMode: 'Update' })),
  query('a processor takes over from a group function', groups(), {}),
  query(
    'a frame processor takes over from a row processor',
    { variables: [value()], batches: [batch(0, ['v', 'update', 1])] },
    { api: 'frames', variables: [value()], batches: [batch(0, ['v', 'get'])] },
  ),
  query(
    'groups: a varchar in state',
    groups({ batches: [batch(0, update('a'), ['state', 'get']), batch(0, ['state', 'get'])] }, 'varchar(3)'),
  ),
  differs(
    'An array or a map in a group',
    query('groups: an array in state', groups({ batches: [batch(0, update([1]))] }, 'array<int>')),
  ),
  differs(
    'Group state that is read back',
    query(
      'groups: a float is read back',
      groups({ batches: [batch(0, update(0.1), ['state', 'get'])] }, 'float'),
    ),
  ),
  differs(
    'A group function that changes nothing',
    query(
      'a timeout call that does nothing',
      groups({
        ...processing,
        batches: [batch(0, ['state', 'setTimeoutDuration', 1]), { time: 5, rows: [] }, { time: 6, rows: [] }],
      }),
    ),
  ),
];
