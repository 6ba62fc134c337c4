import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { byteByByte, cli, ECHO, echoOf, expectFailure, file, lines, run, TOTALS } from './support.js';

const CSV = lines('user,city,amount', 'ada,Zürich,1.5', 'bob,Köln,20');
const ADA = '{"user":"ada","city":"Zürich","amount":1.5}';
const BOB = '{"user":"bob","city":"Köln","amount":20}';
const ROWS = [
  { user: 'ada', city: 'Zürich', amount: 1.5 },
  { user: 'bob', city: 'Köln', amount: 20 },
];
const utf16 = (text: string) => Buffer.from(text, 'utf16le');

const SAVED_AS = {
  'clean CSV': CSV,
  'a byte-order mark': `\uFEFF${CSV}`,
  'UTF-16 LE': utf16(`\uFEFF${CSV}`),
  'UTF-16 BE': utf16(`\uFEFF${CSV}`).swap16(),
  'UTF-16 without a mark': utf16(CSV),
  'Windows-1252': Buffer.from(CSV, 'latin1'),
  'decomposed accents': CSV.normalize('NFD'),
  CRLF: CSV.replaceAll('\n', '\r\n'),
  CR: CSV.replaceAll('\n', '\r'),
  'CR CR LF': CSV.replaceAll('\n', '\r\r\n'),
  'no last line end': CSV.trimEnd(),
  tabs: CSV.replaceAll(',', '\t'),
  bars: CSV.replaceAll(',', '|'),
  'semicolons and decimal commas': CSV.replaceAll(',', ';').replace('.', ','),
  "Excel's sep line": `sep=~\n${CSV.replaceAll(',', '~')}`,
  'quotes around every cell': CSV.replace(/[^,\n]+/g, '"$&"'),
  'spaces after commas': CSV.replaceAll(',', ', '),
  'a comma at the end of each line': CSV.replaceAll('\n', ',\n'),
  'blank rows': `\n\n${CSV.replaceAll('\n', '\n,,\n  \n')}`,
  'a title': `Sales by user, March\nUser,ada\n\n${CSV}`,
  'a header in another case': CSV.replace('user,city,amount', ' USER ,City,Amount'),
  'a repeated header': CSV.replace('bob', 'user,city,amount\nbob'),
  'a row of totals': `${CSV}Total,,21.5\n`,
  'CSV in a Markdown block': `\`\`\`csv\n${CSV}\`\`\`\n`,
  'JSON Lines': lines(ADA, BOB),
  'JSON Lines in a Markdown block': lines('```json', ADA, BOB, '```'),
  'JSON Lines in UTF-16 with blank lines': utf16(`\uFEFF${ADA}\r\n\r\n${BOB}`),
  'a JSON array on one line': `[${ADA},${BOB}]`,
  'an indented JSON array': JSON.stringify(ROWS, null, 2),
};

test.each(Object.entries(SAVED_AS))('%s gives the same rows, by a schema or without', async (_, content) => {
  expect((await run(echoOf('city string, amount double'), '', file('input', content))).rows).toEqual(ROWS);
  expect((await run(ECHO, byteByByte(content))).rows).toEqual(ROWS);
});

describe('encodings', () => {
  test('Windows-1252 is named as a guess, and is not taken for Latin-1', async () => {
    const { rows, stderr } = await run(ECHO, Buffer.from('user\n5\x80\n', 'latin1'));
    expect(rows).toEqual([{ user: '5€' }]);
    expect(stderr).toContain('read as Windows-1252');
  });

  test('another script needs --encoding', async () => {
    const cyrillic = Buffer.from('user\n\xC8\xE2\xE0\xED\n', 'latin1');
    expectFailure(await cli(['run', ECHO], cyrillic), 3, 'line 2', '--encoding');
    expect((await run(ECHO, cyrillic, '--encoding', 'windows-1251')).rows).toEqual([{ user: 'Иван' }]);
  });

  test('a damaged byte in UTF-8 is refused with its line', async () => {
    const bytes = Buffer.concat([Buffer.from('user\nzoë\nb'), Buffer.of(0xff), Buffer.from('b\n')]);
    expectFailure(await cli(['run', ECHO], bytes), 3, 'line 3', 'partly UTF-8');
  });

  test.each([
    ['compressed', gzipSync(CSV)],
    ['a workbook', Buffer.from('PK\x03\x04')],
    ['Parquet', Buffer.from('PAR1')],
  ])('a file that is %s is called that', async (kind, bytes) => {
    expectFailure(await cli(['run', ECHO], bytes), 3, `is ${kind}`);
  });
});

describe('CSV', () => {
  test('quotes keep delimiters, line breaks, spaces and quotes', async () => {
    const { rows } = await run(ECHO, 'user,a\r\nu,"x,\r\n\r\ny"\r\nu," ""z"" "\r\nu,3.5" disk\r\nu,end\r\n');
    expect(rows.map(({ a }) => a)).toEqual(['x,\n\ny', ' "z" ', '3.5" disk', 'end']);
  });

  test('empty cells between tabs keep their places', async () => {
    const { rows } = await run(ECHO, 'user\ta\tb\tc\nu\t\t"x"\t\n');
    expect(rows).toEqual([{ user: 'u', a: null, b: 'x', c: null }]);
  });

  test('--delimiter names an unusual one', async () => {
    expectFailure(await cli(['run', ECHO], 'user:a\nu:x\n'), 3, 'no header', '--delimiter');
    expect((await run(ECHO, 'user:a\nu:x\n', '--delimiter', ':')).rows).toEqual([{ user: 'u', a: 'x' }]);
  });

  test('a user called Total is data', async () => {
    const { rows } = await run(ECHO, lines('user,n,m', 'total,1,', 'total,2,3'));
    expect(rows.map(({ n }) => n)).toEqual([1, 2]);
  });

  test.each([
    ['too few cells and a line break', '"bob,1\ncy,2"', 'has 1 cell, but the header has 2'],
    ['too many cells', 'bob,1,5', 'has 3 cells, but the header has 2'],
    ['an open quote', 'bob,"1\ncy,2', 'A quote is opened and never closed'],
    ['a lost quote', '"bob,1\n"cy",2', 'do not pair up'],
  ])('a row with %s is refused, after the batches before it', async (_, row, phrase) => {
    const input = lines('user,amount', 'ada,1', '', ' ', row);
    const result = await cli(['run', TOTALS, '--batch-size', '1', '--format', 'csv'], input);
    expectFailure(result, 3, 'line 5:', phrase);
    expect(result.stdout).toBe('user,total\nada,1\n');
  });

  test('a bad cell names its file, line and column, past titles, blank rows and quoted breaks', async () => {
    const path = file('in.csv', 'Report\r\n\r\nuser,amount\r\n"a\r\nb",1\r\n\r\n"c\r\nd",many\r\n');
    expectFailure(await cli(['run', TOTALS, path]), 3, `${path}, line 8, column 2 ('amount') is 'many'`);
  });

  test('lines are still counted far into a file', async () => {
    const path = file('in.csv', `user,amount\n${`"a\n${'b'.repeat(500)}",1\n\n`.repeat(400)}c,x\n`);
    expectFailure(await cli(['run', TOTALS, path]), 3, 'line 1202,');
  });
});

describe('columns', () => {
  test('are matched by name, whatever their order, case and spaces', async () => {
    const { rows } = await run(echoOf('pageUrl string, load_ms int'), 'Load MS,Page URL,User\n5,/,ada\n');
    expect(rows).toEqual([{ user: 'ada', pageUrl: '/', load_ms: 5 }]);
  });

  test('that only the file or only the schema has are mentioned', async () => {
    const { rows, stderr } = await run(echoOf('amount int'), 'user,amuont\nada,1\n');
    expect(rows).toEqual([{ user: 'ada', amount: null }]);
    expect(stderr).toContain("lacks 'amount'");
    expect(stderr).toContain("has 'amuont'");
  });

  test.each(['usr,amount\nada,1\n', '{"usr":"ada","amount":1}'])(
    'must include the key: %j',
    async (input) => {
      expectFailure(await cli(['run', TOTALS], input), 3, "lacks 'user'", "'usr'");
    },
  );

  test('cannot be there twice', async () => {
    expectFailure(await cli(['run', TOTALS], 'user,Amount,AMOUNT\nada,1,2\n'), 3, 'is there twice');
  });
});

describe('JSON', () => {
  test('a bad value names its own line', async () => {
    const input = JSON.stringify([{ user: 'ada', amount: 'many' }], null, 2);
    expectFailure(await cli(['run', TOTALS], input), 3, "line 4, column 'amount' is 'many'");
  });

  test.each([
    ['a cut record', `${ADA}\n{"user":"bob"`, 'line 2'],
    ['a cut array', `[${ADA},\n${BOB}`, "an object or ']'"],
    ['a value that is no object', `${ADA}\n5\n`, 'line 2: Expected an object'],
    ['single quotes', `${ADA}\n{'user':'bob'}\n`, 'line 2: Expected a name in double quotes'],
    ['endless nesting', `{"user":${'['.repeat(20_000)}`, 'nest more than'],
  ])('%s is refused', async (_, input, phrase) => {
    expectFailure(await cli(['run', ECHO], input), 3, phrase);
  });

  test('escapes survive any cut between chunks', async () => {
    const user = 'a\\"\n😀\\';
    expect((await run(ECHO, byteByByte(JSON.stringify({ user })))).rows).toEqual([{ user }]);
  });

  test('a key called __proto__ is a column like any other', async () => {
    const input = '{"user":"ada","__proto__":{"a":1}}\n';
    expect((await run(ECHO, input)).stdout).toBe(input);
  });
});

describe('streaming', () => {
  test.each([
    ['a line that never ends', ''],
    ['a CSV quote that is never closed', 'user,amount\nada,"'],
    ['a JSON string that is never closed', '[{"user":"'],
  ])('%s is refused just past the limit', async (_, start) => {
    let sent = 0;
    async function* endless() {
      yield Buffer.from(start);
      for (; ; sent += 50_000) yield Buffer.alloc(50_000, 'x');
    }
    expectFailure(await cli(['run', TOTALS], endless()), 3, 'limit of 1,000,000 characters');
    expect(sent).toBeLessThan(1_100_000);
  });

  test('a record may reach the limit, and not pass it', async () => {
    const withLength = (length: number) => `user,amount\n${'x'.repeat(length - 2)},1\n`;
    expect((await run(TOTALS, withLength(1_000_000))).rows).toHaveLength(1);
    expectFailure(await cli(['run', TOTALS], withLength(1_000_001)), 3, 'line 2', 'limit');
  });

  test.each([
    ['CSV', 'user,amount\n', 'ada,1\n', ''],
    ['JSON Lines', '', '{"user":"ada","amount":1}\n', ''],
    ['a JSON array', '[', '{"user":"ada","amount":1},', ']'],
  ])('in %s, a batch is printed before more is read', async (_, start, row, end) => {
    const events: string[] = [];
    async function* input() {
      yield Buffer.from(start + row);
      events.push('read');
      yield Buffer.from(row + end);
    }
    const write = (text: string, done?: () => void) => (events.push(text), done?.());
    await cli(['run', TOTALS, '--batch-size', '1', '--format', 'jsonl'], input(), { stdout: { write } });
    expect(events).toEqual(['{"user":"ada","total":1}\n', 'read', '{"user":"ada","total":2}\n']);
  });

  test.each(['', '\n\n', '[]', 'user,amount\n'])('%j has no rows, which is no error', async (input) => {
    const { code, stdout, stderr } = await cli(['run', TOTALS, '--format', 'csv'], input);
    expect([code, stdout]).toEqual([0, 'user,total\n']);
    expect(stderr).toContain('Read 0 rows');
  });
});
