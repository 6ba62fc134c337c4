import { describe, expect, test } from 'vitest';
import { ALARMS, cli, ECHO, echoOf, expectFailure, file, jobFile, lines, run } from './support.js';

const column = (...cells: string[]) =>
  lines('user,x', ...cells.map((cell) => `u,"${cell.replaceAll('"', '""')}"`));
const readAs = async (type: string, cells: string[], ...flags: string[]) =>
  (await run(echoOf(`x ${type}`), column(...cells), ...flags)).rows.map(({ x }) => x);
const attempt = (type: string, cells: string[], ...flags: string[]) =>
  cli(['run', echoOf(`x ${type}`), ...flags], column(...cells));

test.each([
  ['string', '007', '007'],
  ['string', 'NA', 'NA'],
  ['string', '', null],
  ['int', 'n/a', null],
  ['int', '+7', 7],
  ['int', '7.0', 7],
  ['int', '1,234,567', 1_234_567],
  ['double', '1,234.5', 1234.5],
  ['double', '1.234,5', 1234.5],
  ['double', '1\u202F234,5', 1234.5],
  ['double', "1'234.5", 1234.5],
  ['double', '1.234', 1.234],
  ['double', '(2.5)', -2.5],
  ['double', '\u22121.5E-2', -0.015],
  ['double', '-inf', '-Infinity'],
  ['decimal(22,2)', '12345678901234567890.125', '12345678901234567890.13'],
  ['boolean', 'TRUE', true],
  ['boolean', 'no', false],
  ['binary', 'AP8=', 'AP8='],
  ['timestamp_ntz', '2026-03-04 09:30', '2026-03-04T09:30:00'],
  ['array<int>', '[1, null]', [1, null]],
  ['map<int,string>', '{"1":"a"}', { 1: 'a' }],
  ['struct<a:int,b:date>', '{"B":"4 Mar 2026"}', { a: null, b: '2026-03-04' }],
])('as %s, %j is %j', async (type, cell, value) => {
  expect(await readAs(type, [cell])).toEqual([value]);
});

test.each([
  ['int', '1.5', 'not a whole number'],
  ['int', '2147483648', '2147483648'],
  ['long', '1.23457E+15', 'has lost digits'],
  ['long', '9007199254740993', 'withBigInt'],
  ['double', '$5', 'not a number'],
  ['double', '1e999', 'too large'],
  ['boolean', 'maybe', 'not a boolean'],
  ['int not null', '', 'null'],
  ['date', '2026-02-30', 'not a date'],
  ['date', '2026-03-04 09:30', 'has a time of day'],
  ['timestamp', '2026-03-04 09:30 CST', 'abbreviates its zone'],
  ['timestamp_ntz', '2026-03-04T09:30Z', 'has an offset'],
  ['array<int>', '1;2', 'array<int> as JSON'],
])('as %s, %j is refused', async (type, cell, phrase) => {
  expectFailure(await attempt(type, [cell]), 3, "line 2, column 2 ('x')", phrase);
});

describe('dates and times', () => {
  test.each([
    '2026-03-25',
    '2026/3/25',
    '20260325',
    '25/03/2026',
    '3/25/2026',
    '3/25/26',
    '25.03.2026',
    '25-Mar-26',
    '25 March 2026',
    'March 25th, 2026',
    'Wed, 25 Mar 2026',
    '2026年3月25日',
    '2026-03-25 00:00:00',
  ])('%s is 25 March', async (cell) => {
    expect(await readAs('date', [cell])).toEqual(['2026-03-25']);
  });

  test.each([
    '2026-03-25T17:05:00Z',
    '2026-03-25 17:05',
    '2026-03-25 17:05:00.000000 UTC',
    '2026-03-25T22:35:00+05:30',
    '20260325T170500Z',
    '3/25/2026 5:05 PM',
    'Wed Mar 25 2026 18:05:00 GMT+0100 (Central European Standard Time)',
    String(Date.UTC(2026, 2, 25, 17, 5)),
  ])('%s is 17:05 UTC', async (cell) => {
    expect(await readAs('timestamp', [cell])).toEqual(['2026-03-25T17:05:00Z']);
  });

  test('12 AM is midnight, and 12 PM noon', async () => {
    const times = await readAs('timestamp', ['2026-03-25 12:00 AM', '2026-03-25 12:00 PM']);
    expect(times).toEqual(['2026-03-25T00:00:00Z', '2026-03-25T12:00:00Z']);
  });

  test('--time-zone applies, with summer time, only to times without an offset', async () => {
    const cells = ['2026-01-01 12:00', '2026-07-01 12:00', '2026-07-01T12:00Z'];
    expect(await readAs('timestamp', cells, '--time-zone', 'Europe/Berlin')).toEqual([
      '2026-01-01T11:00:00Z',
      '2026-07-01T10:00:00Z',
      '2026-07-01T12:00:00Z',
    ]);
  });

  test('a time that the clocks skip or repeat takes the offset before the change', async () => {
    const input = column('2026-03-29 02:30', '2026-10-25 02:30');
    const { rows, stderr } = await run(echoOf('x timestamp'), input, '--time-zone', 'Europe/Berlin');
    expect(rows.map(({ x }) => x)).toEqual(['2026-03-29T01:30:00Z', '2026-10-25T00:30:00Z']);
    expect(stderr).toContain('change of the clocks');
  });
});

describe('what is ambiguous', () => {
  test.each([
    ['date', '03/04/2026', '--date-order', 'dmy', '2026-04-03'],
    ['date', '03/04/2026', '--date-order', 'mdy', '2026-03-04'],
    ['date', '03/04/05', '--date-order', 'ymd', '2003-04-05'],
    ['double', '1,234', '--decimal-mark', 'point', 1234],
    ['double', '1,234', '--decimal-mark', 'comma', 1.234],
    ['timestamp', '86400', '--time-unit', 's', '1970-01-02T00:00:00Z'],
    ['timestamp', '60000', '--time-unit', 'ms', '1970-01-01T00:01:00Z'],
    ['timestamp', '1000000', '--time-unit', 'us', '1970-01-01T00:00:01Z'],
    ['timestamp', '1000000000', '--time-unit', 'ns', '1970-01-01T00:00:01Z'],
    ['timestamp', '36526.5', '--time-unit', 'excel', '2000-01-01T12:00:00Z'],
  ])('the %s %s needs %s, and with %s is %s', async (type, cell, flag, choice, value) => {
    expectFailure(await attempt(type, [cell]), 3, 'line 2', cell, flag);
    expect(await readAs(type, [cell], flag, choice)).toEqual([value]);
  });

  test('1.234 between semicolons needs --decimal-mark', async () => {
    expectFailure(await cli(['run', ECHO], 'user;x\nu;1.234\n'), 3, '--decimal-mark');
  });

  test('a later row settles it, even one in another batch', async () => {
    const dates = await readAs('date', ['03/04/2026', '25/04/2026'], '--batch-size', '1');
    expect(dates).toEqual(['2026-04-03', '2026-04-25']);
    expect(await readAs('double', ['1,234', '0,5'])).toEqual([1.234, 0.5]);
  });

  test('a column cannot change its way of writing, nor go against the flag', async () => {
    expectFailure(await attempt('date', ['25/04/2026', '04/25/2026']), 3, 'line 3', 'on line 2');
    expectFailure(await attempt('date', ['25/04/2026'], '--date-order', 'mdy'), 3, 'against --date-order');
  });
});

describe('64-bit ids', () => {
  const EXACT = lines('{"user":"u","x":9007199254740993}', '{"user":"u","x":-9223372036854775808}');
  const withBigInt = jobFile(`echoJob({ inputStructType: tws.withBigInt('user string, x long') })`);

  test.each([
    ['CSV', column('9007199254740993', '-9223372036854775808')],
    ['JSON', EXACT],
  ])('keep every digit in %s', async (_, input) => {
    expect((await run(ECHO, input)).stdout).toBe(EXACT);
    expect((await run(withBigInt, input)).stdout).toBe(EXACT);
    expect((await run(echoOf('x string'), input)).rows[0]).toEqual({ user: 'u', x: '9007199254740993' });
  });
});

describe('an inferred schema', () => {
  test.each([
    ['BIGINT', ['1', '', 'n/a']],
    ['DOUBLE', ['1', '2.5']],
    ['BOOLEAN', ['true', 'FALSE']],
    ['DATE', ['2026-03-04']],
    ['TIMESTAMP', ['2026-03-04', '2026-03-04 09:30']],
    ['STRING', ['12', '007']],
    ['STRING', ['+4930123456']],
    ['STRING', ['192.168.100.200']],
    ['STRING', ['1.2.26']],
    ['STRING', ['18446744073709551615']],
    ['STRING', ['0.5', '9007199254740993']],
  ])('has %s for %j', async (type, cells) => {
    expect((await run(ECHO, column(...cells))).stderr).toContain(`inferred: user STRING,x ${type}\n`);
  });

  test('has the fields of all JSON records, at any depth', async () => {
    const { rows } = await run(
      ECHO,
      lines('{"user":"u","x":[{"a":1}]}', '{"user":"u","x":[{"b":"7"}],"y":true}'),
    );
    expect(rows).toEqual([
      { user: 'u', x: [{ a: 1, b: null }], y: null },
      { user: 'u', x: [{ a: null, b: '7' }], y: true },
    ]);
  });

  test('points at the typo that makes a column of numbers text', async () => {
    const { rows, stderr } = await run(ECHO, column('1', '2O', '3'));
    expect(rows.map(({ x }) => x)).toEqual(['1', '2O', '3']);
    expect(stderr).toContain("line 3: '2O' is unlike");
  });

  test("makes the watermark's column a timestamp", async () => {
    const { rows } = await run(ALARMS, 'user,ts\nada,1\nbob,60\n', '--time-unit', 's');
    expect(rows).toEqual([{ user: 'ada', at: '1970-01-01T00:00:11Z' }]);
  });

  test('comes from the first 10,000 rows, and refuses a later one that does not fit', async () => {
    const input = `user,x\n${'u,1\n'.repeat(10_000)}u,1.5\n`;
    const result = await cli(['run', ECHO, '--batch-size', '20000'], input);
    expectFailure(result, 3, 'line 10002', 'not a whole number', 'inputStructType');
  });

  test.each([
    ['1', '007', 'leading zero'],
    ['0.5', '9007199254740993', 'rounded'],
  ])('from %s refuses a later %s, which would lose a digit', async (first, later, phrase) => {
    const args = ['--checkpoint', file('state.json')];
    await run(ECHO, column(first), ...args);
    expectFailure(await cli(['run', ECHO, ...args], column(later)), 3, phrase, 'inputStructType');
  });
});

test('--time-unit can be repeated, and --mode is taken in capitals', async () => {
  const flags = ['--time-unit', 'b=ms', '--time-unit', 's', '--mode', 'DROPMALFORMED'];
  const { rows, stderr } = await run(
    echoOf('a timestamp, b timestamp'),
    'user,a,b\nu,1,1\nu,x,x\n',
    ...flags,
  );
  expect(rows).toEqual([{ user: 'u', a: '1970-01-01T00:00:01Z', b: '1970-01-01T00:00:00.001Z' }]);
  expect(stderr).toContain('Skipped 1 malformed row.');
});
