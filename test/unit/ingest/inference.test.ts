import { describe, expect, test } from 'vitest';
import { lines, read, valuesOf } from './support.js';

const json = (...rows: object[]) => lines(...rows.map((row) => JSON.stringify(row)));

describe('names in JSON', () => {
  const DDL = 'k string, version string, id string';
  const [EXACT, ALIKE] = [
    { k: 'a', version: '7', id: 'x' },
    { k: 'b', '@version': '1', ID: 'y' },
  ];
  const NULLS = { k: 'b', version: null, id: null };

  test('have no stand-in where the file has the exact name, before or after', async () => {
    expect((await read(json(EXACT, ALIKE), DDL)).rows).toEqual([EXACT, NULLS]);
    const { rows, notes } = await read(json(ALIKE, EXACT), DDL);
    expect(rows).toEqual([NULLS, EXACT]);
    expect(notes).toContain("'ID' is not in the schema");
  });

  test('may differ in case, with a note, but not by a mark such as @ or _', async () => {
    const { rows, notes } = await read(json(ALIKE), DDL);
    expect(rows).toEqual([{ ...NULLS, id: 'y' }]);
    expect(notes).toContain("'ID' is read as 'id'");
    expect(await valuesOf('s', json({ k: 'a', s: { _id: 'y' } }), 'k string, s struct<id:string>')).toEqual([
      { id: null },
    ]);
  });

  test('that are data are refused by name, and can be read as a map', async () => {
    const text = json(...Array.from({ length: 2000 }, (_, at) => ({ k: 'a', m: { [`id${at}`]: 1 } })));
    await expect(read(text)).rejects.toThrow(/'m' have more than 1,000 different names.*as a map/);
    expect((await valuesOf('m', text, 'k string, m map<string,long>')).at(-1)).toEqual(
      new Map([['id1999', 1]]),
    );
  });
});

test.each(['10-11-12', '25/03/2026', 'March 25, 2026', 'NA', '12'])(
  'the JSON string %s stays a string',
  async (v) => {
    expect(await valuesOf('v', json({ k: 'a', v }), undefined, { dateOrder: 'dmy' })).toEqual([v]);
  },
);

test('a JSON string in ISO 8601 is a time', async () => {
  expect(await valuesOf('v', json({ k: 'a', v: '2026-01-01T10:00:00Z' }))).toEqual([
    new Date(Date.UTC(2026, 0, 1, 10)),
  ]);
});

describe('keys', () => {
  test.each([
    ['3,10', '3,1'],
    ['3.10', '3.1'],
    ['9.000000000000001', '9.000000000000002'],
    ['2026-01-01T10:00:00.000001Z', '2026-01-01T10:00:00.000002Z'],
    ['1', 'NA', 'none'],
    ['1', '+1'],
    ['true', 'TRUE'],
  ])('%s and %s stay distinct', async (...keys) => {
    const { rows, notes } = await read(lines('k,v', ...keys.map((key) => `"${key}",1`)));
    expect(rows.map(({ k }) => k)).toEqual(keys);
    expect(notes).toContain("The key 'k' is read as text");
  });

  test('stay distinct in JSON, also inside a struct', async () => {
    expect(
      await valuesOf('k', lines('{"k":{"n":9.000000000000001}}', '{"k":{"n":9.000000000000002}}')),
    ).toEqual([{ n: '9.000000000000001' }, { n: '9.000000000000002' }]);
  });

  test('keep their type where nothing merges', async () => {
    expect(await valuesOf('k', 'k,v\n1.50,1\n2,1\n,1\n1.50,1\n')).toEqual([1.5, 2, null, 1.5]);
    expect(await valuesOf('k', lines('{"k":1}', '{"k":1.0}', '{"k":1.50}', '{"k":1.5}'))).toEqual([
      1, 1, 1.5, 1.5,
    ]);
  });

  test.each(['3.10', 'NA'])('%s after the sample is refused, and not skipped', async (key) => {
    const reading = read(`k\n${'3.1\n'.repeat(10_000)}${key}\n`, undefined, { mode: 'dropmalformed' });
    await expect(reading).rejects.toThrow(/line 10002.*would be the same key/);
  });
});
