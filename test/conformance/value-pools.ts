// The keys and values that generated scenarios draw from. Pools are small, so that draws collide.
import type { Run, Wire } from './scenario.js';

const EDGE_LONGS = [{ $long: '9223372036854775807' }, { $long: '-9223372036854775808' }, 2 ** 53 - 1];
const many = (count: number, make: (index: number) => Wire) =>
  Array.from({ length: count }, (_, index) => make(index));

/** Values by type. */
export const VALUES: Record<string, Wire[]> = {
  boolean: [true, false],
  tinyint: [-128, 0, 127],
  smallint: [-32768, 1, 32767],
  int: [0, 1, 2, 256, -1, 2 ** 31 - 1],
  long: [0, 1, -7, 2 ** 40, ...EDGE_LONGS],
  float: [0, 0.1, -2.5, { $double: 'NaN' }],
  double: [0, 0.1, -1e300, 5e-324, { $double: 'NaN' }, { $double: '-Infinity' }],
  'decimal(5,2)': ['0.00', '1.235', '-999.99', '10.00', '9.50'],
  'decimal(38,10)': ['0.0000000001', '-1234567890123456789012345678.0123456789'],
  string: ['', 'a', 'bb', 'é', '東京😀', '__proto__'],
  binary: [{ $hex: '' }, { $hex: '00ff' }, { $hex: '80' }],
  date: ['1970-01-01', '2026-02-28', '1901-12-31'],
  timestamp: [{ $time: 0 }, { $time: -1 }, { $time: 1_772_442_000_123 }],
  timestamp_ntz: ['1970-01-01T00:00:00', '2026-03-29T02:30:00.000001', '2026-03-29T02:30:00.120'],
  'array<int>': [[], [1, 2], [2], [1, null]],
  'map<string, long>': [
    { $map: [] },
    {
      $map: [
        ['b', 2],
        ['a', 1],
      ],
    },
    {
      $map: [
        ['a', 1],
        ['b', null],
      ],
    },
  ],
  'struct<x: int, y: array<string>>': [
    { x: 1, y: ['a'] },
    { x: null, y: null },
  ],
  'struct<x: int, y: string>': [
    { x: 1, y: 'a' },
    { x: 1, y: null },
  ],
};

/** Not in a key: a map, and an array, on which PySpark's worker crashes. */
export const KEY_TYPES = Object.keys(VALUES).filter((type) => !/map|array/.test(type));

/** As long as the steps of a generated clock, but for the last three. */
export const DURATION_TEXTS = [
  '1 millisecond',
  '4 milliseconds',
  'interval 0.005 seconds',
  '1 second -995 milliseconds',
  '4999 microseconds',
  '0 seconds',
  '-1 millisecond',
  '5 ms',
];

const COUNT = 80;
const strings = [null, ...VALUES.string, ...many(COUNT, (index) => 'kéy'.repeat(index % 4) + index)];
const signed = (index: number) => (index % 2 ? -index : index) * 129;

/** Ways to group, each with more keys than a query needs. */
export const GROUPINGS: { keyColumns: Run['keyColumns']; keys: Wire[][] }[] = [
  { keyColumns: [['k', 'string']], keys: strings.map((key) => [key]) },
  { keyColumns: [['k', 'long']], keys: [null, ...EDGE_LONGS, ...many(COUNT, signed)].map((key) => [key]) },
  {
    keyColumns: [
      ['k', 'string'],
      ['n', 'int'],
    ],
    keys: strings.slice(0, 30).flatMap((key) => [null, 0, -1].map((n) => [key, n])),
  },
  {
    keyColumns: [
      ['day', 'date'],
      ['on', 'boolean'],
      ['n', 'int'],
    ],
    keys: many(COUNT, (index) => [
      VALUES.date[index % 3],
      [true, false, null][index % 5] ?? null,
      signed(index >> 2) + (index % 4),
    ]) as Wire[][],
  },
];

/** For frames. pandas turns a column of whole numbers with a null into floats, which is no business of Spark's. */
export const TEXT_GROUPINGS: typeof GROUPINGS = [
  GROUPINGS[0],
  {
    keyColumns: [
      ['k', 'string'],
      ['j', 'string'],
    ],
    keys: strings.slice(0, 40).flatMap((key) => [
      [key, null],
      [key, 'x'],
    ]),
  },
];
