// Questions for Spark about the row and schema core. Its answers are in recordings/core.json.
import { Duration, type DurationLikeObject } from 'luxon';

const lines = (text: string) => text.trim().split(/\s*(?:\n|;)\s*/);

export const ddlCases = [
  ...lines(`
    boolean; tinyint; byte; smallint; short; int; integer; bigint; long; float; real; double; LoNg
    decimal; dec(5); numeric(5, 2); decimal(38,38); string; char(3); character(4); varchar(5); binary
    date; void; variant; timestamp; timestamp_ltz; timestamp_ntz; timestamp without time zone
    timestamp with local time zone; interval; interval day; interval year to month; interval month
    interval hour to second; interval day to minute; string collate utf8_binary
    array<int>; array<array<string>>; map<string, array<decimal(4,1)>>; struct<>; struct<a int, b: string>
    a int; a: int; a: int, b: string; date date, long long, interval int, timestamp timestamp, array string
    id BIGINT NOT NULL,tags ARRAY<STRING>,m MAP<STRING, INT>,s STRUCT<x: DECIMAL(5,2), y: TINYINT NOT NULL>
    c1 INT, c2 STRUCT<c3: INT, c4: STRUCT<c5: INT, c6: INT>>
    m map<struct<a: int>, array<struct<b: date not null comment 'deep'>>>
    a byte, b short, c char(2), d varchar(3), e interval, f interval day to second, g interval year, h void
    select int, not int, null int, comment string comment 'c'; __proto__ int, constructor string
    1a int, _ int, A int, a int; a int, a string; a int /* gone */, b int -- gone
    b boolean comment 'Field\\'s comment'; b int comment "double"; b int not null comment 'a, b > c'
    b int comment 'it''s'; b int comment 'tab\\there \\u0041'
    lung; a lung; a; a int,; a int b int; , a int; a int not; a int null; a int comment; a int comment 'x
    array; a array; a map; a struct; array<int; array<>; map<int>; map<int, int, int>; array<int not null>
    a char; a varchar; decimal(39,0); a decimal(39,0); a decimal(2,3); a decimal(1,); a int(5); a.b int; a-b int
    é int; a interval day to year; a interval second to hour; a int comment 'x' not null; 1 int
  `),
  '',
  '`a b` string, `x``y` int, `é` int, `a.b` int, `1` int',
  '\n  a int,\n\tb array< string >\n',
  '`a\nb` int',
  '`a int',
];

export const intervalCases = [
  ...lines(`
    10 seconds; interval 10 second; 3 Week; 1 months; 1 years; 1 day 2 hours 3 minutes 4 seconds; 1 day 10 day
    -1 month 31 days 1 second; 0.1 seconds; 1. seconds; 0.999999999 seconds; -1.5 seconds; 1 month -31 day
    .5 seconds; + 1 second; - 2 minutes; 500 microseconds; -1500 microseconds; 1 day -1 microsecond
    7 milliseconds; INTERVAL 1 HOUR; 0 seconds; 007 seconds; 2147483647 milliseconds
    interval; interval1 day; foo; foo 1 day; interva 2 day; 1 foo; 1.5 days; 1. hour; 0.123456789123 seconds
    10 s; 5 min; 10 ms; 1 nanosecond; 1 day, 2 hours; 10s; 1day; 1e3 seconds; . seconds; 10; 1 hour 30; -
    2147483648 days; interval '10' second; 1.5 foo; 1 secondss; 1.2.3 seconds; - x; 1 hour and 1 minute
    1.5 milliseconds; 9223372036854775808 microseconds; 1.5; 200000000 years
  `),
  '',
  '  ',
  ' 1\tminute\n2 seconds ',
];

export interface ShowCase {
  sql: string;
  schema: string;
  rows: object[];
  numRows: number;
  truncate: number;
  vertical: boolean;
}

const defaults = { numRows: 20, truncate: 0, vertical: false };

/** One column, from pairs of an SQL expression and the same value in JavaScript. */
function column(type: string, pairs: [sql: string, value: unknown][]): ShowCase {
  return {
    ...defaults,
    sql: `select * from values ${pairs.map(([sql]) => `(${sql})`).join(', ')} as t(v)`,
    schema: `v ${type}`,
    rows: pairs.map(([, v]) => ({ v })),
  };
}

const cast = (type: string, texts: string, read: (text: string) => unknown = String) =>
  column(
    type,
    lines(texts).map((text) => [`cast('${text}' as ${type})`, read(text)]),
  );

const interval = (units: string, ...pairs: [string, DurationLikeObject][]) =>
  column(
    `interval ${units}`,
    pairs.map(([text, value]) => [`interval '${text}' ${units}`, Duration.fromObject(value)]),
  );

const people = {
  sql: "select * from values (1, 'Ada Lovelace of Marylebone', array('a', null)), (22, null, array()), (3, '東京タワーとスカイツリー', null) as t(id, `a long 名前`, tags)",
  schema: 'id int, `a long 名前` string, tags array<string>',
  rows: [
    [1, 'Ada Lovelace of Marylebone', ['a', null]],
    [22, null, []],
    [3, '東京タワーとスカイツリー', null],
  ],
};

const layouts = [false, true].flatMap((vertical) => [
  ...[0, 1, 3, 4, 10, 20].map((truncate) => ({ ...people, numRows: 20, truncate, vertical })),
  ...[-1, 0, 1, 2, 3].map((numRows) => ({ ...people, numRows, truncate: 20, vertical })),
  { ...defaults, ...people, sql: `${people.sql} where false`, rows: [], vertical },
]);

export const showCases: ShowCase[] = [
  ...layouts,
  cast(
    'double',
    '0; -0.0; 1; -1.5; 0.001; 0.00099; 9999999; 1e7; 123456789.125; 1e21; 1.5e-300; NaN; Infinity; -Infinity',
    Number,
  ),
  cast('float', '0; 0.1; 1; 3.14159274; 16777216; 1e10; 0.0001; 123456.7; NaN', Number),
  cast(
    'decimal(5,2)',
    '1.235; -1.235; 1.234; 0.005; -0.004; 999.994; 1e2; 12e-3; .5; 5.; +7; 000.10; 0e9; 4e-9',
  ),
  cast('decimal(38,18)', '0; 1e-18; 5e-19; 99999999999999999999.999999999999999999'),
  cast('decimal(3,0)', '0.5; -0.5; 0.49; 999.4'),
  cast('long', '9223372036854775807; -9223372036854775808; 0', BigInt),
  cast('date', '2016-12-01; 0001-01-01; 9999-12-31'),
  cast(
    'timestamp',
    '2016-12-01T00:00:00Z; 2016-12-01T10:20:30.120+02:00; 1969-12-31T23:59:59.999Z; 2016-12-01',
  ),
  cast(
    'timestamp_ntz',
    '2016-12-01T00:00:00; 2016-12-01 10:20:30.123450; 2016-12-01T10:20:30.000001; 2016-12-01T10:20',
  ),
  column('boolean', [
    ['true', true],
    ['false', false],
    ['null', null],
  ]),
  column('binary', [
    ["x'3132ff'", Uint8Array.of(0x31, 0x32, 0xff)],
    ["x''", Uint8Array.of()],
  ]),
  column('string', [
    ["concat('a', char(7), char(8), char(9), char(10), char(11), char(12), char(13))", 'a\x07\b\t\n\v\f\r'],
    ["'😀 한글 ＡＢ ｱ'", '😀 한글 ＡＢ ｱ'],
    ["''", ''],
  ]),
  column('map<int, string>', [
    [
      "map(2, 'b', 1, null)",
      new Map([
        [2, 'b'],
        [1, null],
      ]),
    ],
    ['map()', new Map()],
  ]),
  column('struct<a: int, b: array<double>>', [
    ["named_struct('a', null, 'b', array(1d, null))", { b: [1, null] }],
  ]),
  interval(
    'day to second',
    ['1 2:3:4.5', { hours: 26, seconds: 184.5 }],
    ['-0 0:0:0.000001', { milliseconds: -0.001 }],
    ['0 0:0:0', {}],
  ),
  interval('day', ['3', { days: 3 }]),
  interval('day to hour', ['3 4', { hours: 76 }]),
  interval('hour', ['3', { hours: 3 }], ['100', { hours: 100 }]),
  interval('hour to second', ['26:03:04', { days: 1, hours: 2, seconds: 184 }]),
  interval('minute to second', ['3:04', { seconds: 184 }]),
  interval('second', ['1.25', { milliseconds: 1250 }], ['184', { seconds: 184 }]),
  interval('year to month', ['1-2', { months: 14 }], ['-0-3', { quarters: -1 }]),
  interval('year', ['2', { years: 2 }]),
  interval('month', ['14', { years: 1, months: 2 }]),
  column('interval', [
    [
      'make_interval(1, 2, 0, 3, 4, 5, 6.5)',
      Duration.fromObject({ months: 14, days: 3, hours: 4, minutes: 5, seconds: 6.5 }),
    ],
    ['make_interval(0, 0, 0, 0, 30, 0, 0)', Duration.fromObject({ hours: 30 })],
    ['make_interval(0, 0, 0, 0, 0, 0, -0.5)', Duration.fromObject({ seconds: -0.5 })],
    ['make_interval()', Duration.fromMillis(0)],
  ]),
];

export const coreQuestions = [
  ...ddlCases.map((ddl) => ({ ddl })),
  ...intervalCases.map((interval) => ({ interval })),
  ...showCases.map(({ schema, rows, ...question }) => question),
];
