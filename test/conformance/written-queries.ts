// Queries written out for what random ones do not reach. An error ends a query, so each has its own.
import { runOf, type Batch, type Op, type Query, type Run, type VariableSpec } from './scenario.js';
import { KEY_TYPES, VALUES } from './value-pools.js';

export const row = (ts: number | null, ...script: Op[]) => ({ key: ['a'], ts, script });
export const batch = (time: number, ...script: Op[]): Batch => ({ time, rows: [row(100, ...script)] });
export const rowsAt = (...times: (number | null)[]): Batch => ({ time: 0, rows: times.map((ts) => row(ts)) });
export const query = (name: string, ...runs: Partial<Run>[]): Query => ({
  name,
  runs: runs.map((run) => runOf({ batches: [batch(0)], ...run })),
});

export const differs = (topic: string, deliberate: Query): Query => ({ ...deliberate, differs: topic });

export const value = (schema = 'int', ttl?: number, name = 'v'): VariableSpec => ({
  name,
  kind: 'Value',
  schema,
  ttl,
});
const list = (ttl?: number, name = 'l'): VariableSpec => ({ name, kind: 'List', schema: 'int', ttl });
const map = (keySchema = 'int', ttl?: number, name = 'm'): VariableSpec => ({
  name,
  kind: 'Map',
  keySchema,
  schema: 'int',
  ttl,
});
export const processing = { timeMode: 'ProcessingTime' };
export const event = { timeMode: 'EventTime', delay: '0 seconds' };

const misuse = [
  ...(
    [
      ['l', 'put', []],
      ['l', 'appendList', []],
      ['l', 'appendValue', null],
      ['v', 'update', null],
      ['m', 'getValue', null],
      ['m', 'updateValue', 1, null],
      ['handle', 'registerTimer', 1],
      ['handle', 'listTimers'],
      ['handle', 'deleteIfExists', 'v'],
    ] as Op[]
  ).map((op) =>
    query(`in a handler: ${JSON.stringify(op)}`, {
      variables: [value(), list(), map()],
      batches: [batch(0, op)],
    }),
  ),
  query('a declaration in a handler', {
    variables: [value()],
    batches: [batch(0, ['do', 'declare', { ...value(), kind: 'List' }])],
  }),
  query('state in init', { variables: [value()], onInit: [['v', 'get']] }),
  query('a timer in init', { ...processing, onInit: [['handle', 'registerTimer', 1]] }),
  query('state in close', { variables: [value()], onClose: [['v', 'clear']] }),
  query('a variable that init declares and then deletes', {
    variables: [value()],
    onInit: [['handle', 'deleteIfExists', 'v']],
    batches: [batch(0, ['v', 'update', 1])],
  }),
  ...['default', ' v', '$v', '_v'].map((name) =>
    query(`the name '${name}'`, { variables: [value('int', undefined, name)] }),
  ),
  ...['varchar(3)', 'char(1)'].map((type) =>
    query(`state of type ${type}`, {
      variables: [value(type)],
      batches: [batch(0, ['v', 'update', 'a'], ['v', 'get'])],
    }),
  ),
  query('one name for two kinds', { variables: [value(), list(undefined, 'v')] }),
  query('a ttl in event time', { ...event, variables: [value('int', 5)] }),
  query('a negative ttl', { ...processing, variables: [value('int', -5)] }),
  query('collections that change while they are read', {
    variables: [list(), map()],
    batches: [
      batch(
        0,
        ['l', 'put', Array.from({ length: 120 }, (_, index) => index)],
        ['l', 'appendWhileReading'],
        ['l', 'elements'],
        ['l', 'clear'],
      ),
      batch(
        0,
        ['m', 'updateValue', 1, 1],
        ['m', 'updateValue', 2, 2],
        ['m', 'removeWhileReading'],
        ['m', 'exists'],
      ),
    ],
  }),
];

const watermarks = [
  query('the two watermarks', {
    ...event,
    delay: '10 milliseconds',
    batches: [rowsAt(-1, 0, 15), rowsAt(4), rowsAt(5, 6, null), rowsAt(null)],
  }),
  query('event time without a watermark', {
    timeMode: 'EventTime',
    batches: [
      { time: 0, rows: [row(-5, ['handle', 'registerTimer', 0], ['handle', 'registerTimer', 1])] },
      rowsAt(9),
    ],
  }),
  query('timers before 1970', {
    ...event,
    batches: [
      batch(
        0,
        ['handle', 'registerTimer', -1],
        ['handle', 'registerTimer', -300],
        ['handle', 'registerTimer', 0],
      ),
    ],
  }),
  ...[
    "interval '1 2:3:4.5' day to second",
    "interval '1-2' year to month",
    "INTERVAL '10' SECOND",
    'interval 2 minutes',
    '1 month',
    '-1 second',
    'soon',
  ].map((delay) => query(`a delay of ${delay}`, { ...event, delay, batches: [rowsAt(1e11), rowsAt()] })),
  ...['None', 'EventTime'].map((timeMode) =>
    query(`no-data batches in mode ${timeMode}`, {
      ...event,
      timeMode,
      noDataBatches: true,
      batches: [
        timeMode === 'None' ? batch(0) : batch(0, ['handle', 'registerTimer', 100]),
        rowsAt(100, 50),
        rowsAt(101),
        rowsAt(101),
      ],
    }),
  ),
  query('no-data batches in output mode Complete', {
    ...event,
    outputMode: 'Complete',
    noDataBatches: true,
    batches: [rowsAt(100), rowsAt(200)],
  }),
  query('output time without a watermark', { timeMode: 'EventTime', checksOutputTime: true }),
  query('output at epoch 0', {
    ...event,
    checksOutputTime: true,
    batches: [batch(0, ['do', 'emit', 'x', 0])],
  }),
  ...['None', 'ProcessingTime', 'EventTime'].map((timeMode) =>
    query(`output time in mode ${timeMode}`, {
      ...event,
      timeMode,
      checksOutputTime: true,
      batches: [1, 1, 101, null, 100].map((at) => ({
        time: 0,
        rows: [row(at === 1 ? 100 : null, ['do', 'emit', 'x', at])],
      })),
    }),
  ),
];

const partitionsOf = (type: string) =>
  query(`partitions of ${type} keys`, {
    ...processing,
    partitions: 5,
    keyColumns: [
      ['k', type],
      ['n', 'int'],
    ],
    batches: [
      {
        time: 0,
        rows: [null, ...VALUES[type]].flatMap((key) =>
          [null, 1].map((n) => ({ key: [key, n], ts: 1, script: [['handle', 'registerTimer', 9] as Op] })),
        ),
      },
    ],
  });

const partitions = [
  ...KEY_TYPES.map(partitionsOf),
  differs('An array in a grouping key', partitionsOf('array<int>')),
];

/** Writes under the first schema, and reads under each of the others. */
const evolve = (encoding: string, written: unknown, ...schemas: string[]) =>
  query(
    `${encoding}: ${schemas.length > 5 ? `${schemas.length} schemas` : schemas.join(' -> ')}`,
    ...schemas.map((schema, index) => ({
      encoding,
      variables: [value(schema)],
      batches: [batch(0, index === 0 ? ['v', 'update', written] : ['v', 'get'])],
    })),
  );

const growing = (count: number) =>
  Array.from({ length: count }, (_, last) =>
    Array.from({ length: last + 1 }, (_, index) => `c${index} int`).join(', '),
  );

const schemaChanges = [
  ...['unsaferow', 'avro'].flatMap((encoding) => [
    evolve(encoding, { a: 1, b: 2 }, 'a int, b int', 'b int, a int', 'b int, c int', 'a int, b int'),
    evolve(encoding, { a: 1 }, 'a int', 'a int, b string', 'b string', 'a int'),
    evolve(encoding, { a: 2 ** 24 + 1 }, 'a int', 'a long', 'a float', 'a double', 'a float'),
    evolve(encoding, { a: 1 }, 'a int', 'a int not null'),
    evolve(encoding, { a: 1 }, 'a int not null', 'a int'),
    evolve(encoding, 1, 'int', 'value int', 'n int', 'int'),
    evolve(
      encoding,
      { s: [{ x: 1 }] },
      's array<struct<x: int>>',
      's array<struct<y: int>>',
      's array<struct<y: int, x: long>>',
    ),
    evolve(
      encoding,
      { s: { x: 1 } },
      's struct<x: int not null>',
      's struct<x: int>',
      's struct<x: int not null>',
    ),
    query(
      `${encoding}: a ttl is added`,
      { ...processing, encoding, variables: [value()], batches: [batch(0, ['v', 'update', 1])] },
      { ...processing, encoding, variables: [value('int', 5)], batches: [batch(0, ['v', 'get'])] },
    ),
    query(
      `${encoding}: a ttl is removed`,
      { ...processing, encoding, variables: [value('int', 5)], batches: [batch(0, ['v', 'update', 1])] },
      { ...processing, encoding, variables: [value()], batches: [batch(0, ['v', 'get'])] },
    ),
    query(
      `${encoding}: a map key is renamed, then widened`,
      ...['a int', 'b int', 'b long'].map((key, index) => ({
        encoding,
        variables: [map(key)],
        batches: [batch(0, index === 0 ? ['m', 'updateValue', { a: 1 }, 1] : ['m', 'iterator'])],
      })),
    ),
    query(
      `${encoding}: a key column is renamed, then retyped`,
      ...[
        ['k', 'int'],
        ['j', 'int'],
        ['j', 'long'],
      ].map((column) => ({
        encoding,
        keyColumns: [column] as Run['keyColumns'],
        variables: [list()],
        batches: [{ time: 0, rows: [{ key: [1], ts: 1, script: [['l', 'appendValue', 1] as Op] }] }],
      })),
    ),
    query(
      `${encoding}: a variable is left out, and comes back with another type`,
      { encoding, variables: [value()], batches: [batch(0, ['v', 'update', 1])] },
      { encoding, variables: [list()], reads: [{ stateVarName: 'v' }] },
      { encoding, variables: [value()], batches: [batch(0, ['v', 'get'])] },
      { encoding, variables: [list()] },
      { encoding, variables: [value('string')] },
    ),
    query(
      `${encoding}: a variable is dropped, and comes back with another type`,
      { encoding, variables: [value()], batches: [batch(0, ['v', 'update', 1])] },
      { encoding, variables: [list()], drops: ['v', 'unknown'], batches: [batch(0), batch(0)] },
      { encoding, variables: [value('string')], batches: [batch(0, ['v', 'get'])] },
    ),
  ]),
  evolve('avro', { a: 1, b: 2 }, 'a int, b int', 'b int', 'a string, b int'),
  evolve('avro', { a: 'é' }, 'a string', 'a binary', 'a string', 'a int'),
  evolve('avro', { a: 1 }, 'a tinyint', 'a smallint', 'a int'),
  evolve('avro', { a: 300 }, 'a int', 'a tinyint'),
  differs('A change of meaning under', evolve('avro', { a: 1 }, 'a int', 'a date')),
  differs(
    'A change of meaning under',
    evolve('avro', { a: { $time: 5 } }, 'a timestamp', 'a timestamp_ntz', 'a long'),
  ),
  evolve('avro', { a: '1.50' }, 'a decimal(5,2)', 'a decimal(6,2)'),
  differs('A change of meaning under', evolve('avro', { a: '1.50' }, 'a decimal(5,2)', 'a decimal(5,1)')),
  evolve('avro', { a: '1.50' }, 'a decimal(6,2)', 'a decimal(7,2)'),
  evolve('avro', { a: [1, null] }, 'a array<int>', 'a array<long>'),
  evolve('avro', { a: { $map: [['k', null]] } }, 'a map<string, int>', 'a map<string, long>'),
  evolve('avro', { é: 1 }, '`é` int'),
  query('avro: a smallint key', {
    encoding: 'avro',
    keyColumns: [['k', 'smallint']],
    variables: [value()],
    batches: [{ time: 0, rows: [] }],
  }),
  query('avro: a map key that is not null', { encoding: 'avro', variables: [map('a int not null')] }),
  evolve(
    'avro',
    { a: { $map: [['k', 1]] } },
    'a map<string, int>',
    'a map<string, double>',
    'a array<double>',
  ),
  evolve('avro', { a: { $map: [[1, 1]] } }, 'a map<int, int>'),
  evolve('avro', { 'a b': 1 }, '`a b` int'),
  evolve('unsaferow', { 'a b': 1 }, '`a b` int'),
  evolve('unsaferow', { s: [{ '1st': 1 }] }, 's array<struct<`1st`: int>>'),
  query('an odd name in a map key', { variables: [map('`a-b` int')] }),
  query('an odd name in a list', { variables: [{ ...list(), schema: '`a-b` int' }] }),
  query('an odd name for a key column', {
    keyColumns: [['a b', 'string']],
    variables: [value()],
    batches: [{ time: 0, rows: [] }],
  }),
  evolve('avro', { a: 1 }, 'a int', 'A int'),
  evolve('avro', { a: 16777217 }, 'a long', 'a float'),
  evolve('avro', { a: { $hex: 'efbbbfc3a9' } }, 'a binary', 'a string'),
  evolve(
    'avro',
    { a: { $map: [['k', 1]] } },
    'a map<string, int>',
    'a map<string, long>',
    'a map<string, int>',
  ),
  evolve('avro', { a: [1] }, 'a array<int>', 'a int'),
  evolve('avro', { a: { x: 1 } }, 'a struct<x: int>', 'a int'),
  evolve('avro', { a: 1 }, 'a int', 'a struct<x: int>'),
  evolve('avro', { a: 1 }, 'a int', 'a map<string, int>'),
  evolve('unsaferow', { a: [1] }, 'a array<int>', 'a struct<x: int>'),
  evolve('unsaferow', { a: 1, b: 2 }, 'a int, b int', 'a int, b string'),
  evolve('avro', { c0: 1 }, ...growing(19)),
];

const restarts = [
  query('another kind of variable', { variables: [value()] }, { variables: [list(undefined, 'v')] }),
  query(
    'another kind of variable, after deleteIfExists',
    { variables: [value()] },
    { drops: ['v'], variables: [list(undefined, 'v')] },
  ),
  query(
    'another type, after deleteIfExists',
    { variables: [value()] },
    { drops: ['v'], variables: [value('string')] },
  ),
  differs(
    'A variable that comes back',
    query(
      'another kind of variable, after a run without it',
      { variables: [value()] },
      { variables: [list()] },
      { variables: [list(undefined, 'v')], batches: [batch(0, ['v', 'elements'])] },
    ),
  ),
  query('another time mode', {}, processing),
  query('another output mode', {}, { outputMode: 'Update' }),
  query(
    'another key column',
    { variables: [value()] },
    {
      variables: [value()],
      keyColumns: [
        ['k', 'string'],
        ['n', 'int'],
      ],
      batches: [{ time: 0, rows: [] }],
    },
  ),
  query(
    'other partitions',
    { partitions: 3, variables: [value()], batches: [batch(0, ['v', 'update', 1])] },
    { partitions: 2, variables: [value()] },
  ),
  query(
    'avro from the first restart on',
    { variables: [value('a int')], batches: [batch(0, ['v', 'update', { a: 1 }])] },
    { encoding: 'avro', variables: [value('a int')] },
    { encoding: 'avro', variables: [value('a int, b int')] },
  ),
  query(
    'unsaferow from the first restart on',
    { encoding: 'avro', variables: [value('a int')], batches: [batch(0, ['v', 'update', { a: 1 }])] },
    { variables: [value('a int, b int')] },
  ),
  query(
    'the watermark is removed, and comes back',
    { ...event, batches: [rowsAt(10), rowsAt(20)] },
    { timeMode: 'EventTime', batches: [rowsAt(5), rowsAt(5)] },
    { ...event, batches: [rowsAt(5), rowsAt(5)] },
  ),
  query('deleteIfExists and then a declaration', {
    partitions: 2,
    drops: ['v'],
    variables: [value()],
    batches: [batch(0, ['v', 'update', 1]), batch(0, ['v', 'get'])],
  }),
  query(
    'a ttl is shortened',
    { ...processing, variables: [list(20)], batches: [batch(0, ['l', 'appendValue', 1])] },
    {
      ...processing,
      variables: [list(5)],
      batches: [
        batch(1, ['l', 'appendValue', 2]),
        batch(5, ['l', 'appendValue', 3]),
        batch(6, ['l', 'elements']),
        batch(10, ['l', 'exists']),
        batch(20),
      ],
    },
  ),
];

const feed = { readChangeFeed: true, changeStartBatchId: 0 };

const stateReader = query('options of the state reader', {
  variables: [value()],
  batches: [batch(0, ['v', 'update', 1]), batch(0, ['v', 'update', 2]), batch(0, ['v', 'clear'])],
  reads: [
    {},
    { stateVarName: 'w' },
    { readRegisteredTimers: true },
    { stateVarName: 'v', readRegisteredTimers: true },
    ...[
      { batchId: 1, operatorId: 0, storeName: 'default' },
      { batchId: 3 },
      { batchId: -1 },
      { operatorId: 1 },
      { readChangeFeed: true },
      { changeStartBatchId: 0 },
      { changeEndBatchId: 0 },
      { ...feed, batchId: 1 },
      { ...feed, changeEndBatchId: 1 },
      { ...feed, changeStartBatchId: 2, changeEndBatchId: 1 },
      { ...feed, changeStartBatchId: -1 },
      { ...feed, changeEndBatchId: 7 },
    ].map((options) => ({ stateVarName: 'v', ...options })),
  ],
});

const sparkBugs = [
  differs(
    'A map entry with a TTL',
    query('a map entry with a ttl is removed and added again', {
      ...processing,
      variables: [map('int', 10)],
      batches: [
        batch(0, ['m', 'updateValue', 1, 1]),
        batch(5, ['m', 'removeKey', 1], ['m', 'updateValue', 1, 2]),
        batch(10),
      ],
    }),
  ),
  differs(
    '`getMapState` with',
    query("a map takes another variable's name", { variables: [value(), map('int', undefined, 'v')] }),
  ),
  differs(
    'A value that does not fit',
    query('a value out of range', {
      variables: [value()],
      batches: [batch(0, ['v', 'update', 2 ** 31], ['v', 'get'])],
    }),
  ),
];

export const writtenQueries = [
  ...misuse,
  ...watermarks,
  ...partitions,
  ...schemaChanges,
  ...restarts,
  stateReader,
  ...sparkBugs,
];
