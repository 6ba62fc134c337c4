import fc from 'fast-check';
import Papa from 'papaparse';
import { describe, expect, test } from 'vitest';
import { lines, read, valuesOf } from './support.js';

const KV = 'k string, v string';
const KVN = `${KV}, n long`;

test('verbatim, any cells that papaparse writes come back, however the bytes are cut', async () => {
  const cell = fc.string({ unit: fc.constantFrom(...'a ,;"\\\n\r\té\u0301😀'), minLength: 1 });
  const rows = fc.array(fc.record({ k: cell, v: cell }, { noNullPrototype: true }), { minLength: 1 });
  await fc.assert(
    fc.asyncProperty(
      rows,
      fc.constantFrom('\n', '\r\n', '\r'),
      fc.integer({ min: 1, max: 40 }),
      async (rows, newline, chunkSize) => {
        expect((await read(Papa.unparse(rows, { newline }), KV, { verbatim: true, chunkSize })).rows).toEqual(
          rows,
        );
      },
    ),
    { seed: 1, numRuns: 200 },
  );
});

test('UTF-16 needs no decoder handed in', async () => {
  expect(await valuesOf('k', Buffer.from('\uFEFFk\né\n', 'utf16le'))).toEqual(['é']);
});

describe('backslashes', () => {
  test('are escapes only where that is asked for', async () => {
    const text = lines('k,v', 'a,"say \\"hi\\""', 'a,"C:\\\\tmp, x"', 'a,"C:\\tmp"');
    expect(await valuesOf('v', text, KV, { escape: '\\' })).toEqual(['say "hi"', 'C:\\tmp, x', 'C:\\tmp']);
  });

  test.each(['"say \\"hi\\""', '"\\""', '"a\\", b"'])(
    '%s is refused with the name of the flag',
    async (cell) => {
      await expect(read(`k,v\na,${cell}\n`, KV)).rejects.toThrow("--escape '\\'");
    },
  );

  test('are kept with a note where the file could mean either', async () => {
    const text = 'k,v\na,"C:\\\\tmp, x"\n';
    expect(await read(text, KV)).toMatchObject({
      rows: [{ v: 'C:\\\\tmp, x' }],
      notes: expect.stringContaining('--escape'),
    });
    expect((await read(text, KV, { escape: '"' })).notes).toBe('');
  });
});

// PySpark 4.3.0 reads these rows so.
test.each([
  ['a,x', 'x', null],
  ['a,"Big" sale,1', '"Big" sale', 1],
  ['a,"a "b" c",2', '"a "b" c"', 2],
  ['a,"x" ,3', 'x', 3],
])('the ragged row %s is read as by Spark', async (row, v, n) => {
  const { rows, notes } = await read(`k,v,n\n${row}`, KVN);
  expect(rows).toEqual([{ k: 'a', v, n }]);
  expect(notes.includes('may be cut short')).toBe(n === null);
});

describe('without a header', () => {
  test.each([',', ';', '\t'])(
    'cells between %j are read by position, even one that equals a name',
    async (delimiter) => {
      const text = lines('a,1', 'k,2', 'Total,3').replaceAll(',', delimiter);
      expect(await valuesOf('n', text, 'k string, n long', { header: false, chunkSize: 1 })).toEqual([
        1, 2, 3,
      ]);
    },
  );

  test.each(['k string, n long', undefined])(
    'a row is not taken for one, with the schema %s',
    async (ddl) => {
      await expect(read(lines('a,1', 'k,2', 'b,3'), ddl)).rejects.toThrow('--no-header');
    },
  );
});

describe('what is changed or skipped gets one note', () => {
  test.each([
    ['accents', 'e\u0301,x,1', 'composed', { k: 'é' }, { k: 'e\u0301' }],
    ['spaces', 'a ,x,1', 'Spaces', { k: 'a' }, { k: 'a ' }],
    ['line breaks', 'a,"x\r\ny",1', 'line break', { v: 'x\ny' }, { v: 'x\r\ny' }],
    ['empty rows', ',,', 'all empty', undefined, { k: null }],
  ])('%s, unless the file is read verbatim', async (_, row, phrase, changed, kept) => {
    const text = lines('k,v,n', row, row);
    const { rows, notes } = await read(text, KVN);
    expect(rows).toMatchObject(changed ? [changed, changed] : []);
    expect(notes).toMatch(new RegExp(`^in, line 2: .*${phrase}.*--verbatim.*\n$`));
    expect(await read(text, KVN, { verbatim: true })).toMatchObject({ rows: [kept, kept], notes: '' });
  });

  test.each([
    ['long', 'k,x', 'repeat the header'],
    ['long', 'a,NA', 'read as null'],
    ['decimal(3,1)', 'a,1.25', 'is rounded'],
    ['timestamp', 'a,2026-01-01T10:00:00.000001Z', 'cut to whole milliseconds'],
  ])('as %s, %s', async (type, row, phrase) => {
    expect((await read(lines('k,x', row, row), `k string, x ${type}`)).notes).toMatch(
      new RegExp(`^in, line 2: .*${phrase}.*\n$`),
    );
  });

  test('and notes of one kind end after ten', async () => {
    const { rows, notes } = await read(`k,v\n${'a\n'.repeat(500)}`, KV);
    expect(rows).toHaveLength(500);
    expect(notes).toMatch(/^(in, line .*\n){10}Further notes on short rows are left out.\n$/);
  });
});

test('a file with 20,000 columns is read, and its note names only some', async () => {
  const names = Array.from({ length: 20_000 }, (_, at) => `Column ${at}`);
  const text = lines(`K,${names}`, `a,${names.map((_, at) => at)}`);
  expect(await valuesOf('column_19999', text)).toEqual([19_999]);
  expect((await read(text, 'k string')).notes).toContain("'Column 29' and 19970 more");
});
