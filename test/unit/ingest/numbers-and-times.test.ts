import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { lines, read, valuesOf } from './support.js';

const column = (cells: string[]) => lines('k,x', ...cells.map((cell) => `a,${cell}`));

describe('plain cells are read as JavaScript reads them:', () => {
  test('numbers', async () => {
    const cells = fc.sample(fc.stringMatching(/^-?(0|[1-9]\d{0,9})(\.\d{1,9})?$/), {
      seed: 1,
      numRuns: 2000,
    });
    expect(await valuesOf('x', column(cells), 'k string, x double')).toEqual(cells.map(Number));
    const json = lines(...cells.map((cell) => `{"k":"a","x":${cell}}`));
    expect(await valuesOf('x', json, 'k string, x double')).toEqual(cells.map(Number));
  });

  test('times', async () => {
    const range = { min: new Date('0001-01-01'), max: new Date('9999-12-31'), noInvalidDate: true };
    const times = fc.sample(fc.date(range), { seed: 1, numRuns: 1000 });
    const cells = times.map((time) => time.toISOString());
    expect(await valuesOf('x', column(cells), 'k string, x timestamp')).toEqual(times);
  });
});

test.each([
  ['double', '1.2.3'],
  ['double', '-'],
  ['long', '1.5'],
  ['byte', '128'],
  ['timestamp', '2026-02-30T10:00:00Z'],
  ['timestamp', '2026-01-01T24:00:00Z'],
])('as %s, %s is refused after a plain cell too', async (type, cell) => {
  const plain = { timestamp: '2026-01-01T10:00:00Z', double: '0.5' }[type] ?? '1';
  await expect(read(column([plain, cell]), `k string, x ${type}`)).rejects.toThrow('line 3');
});

describe('time units', () => {
  const TEXT = lines('k,created,arrived', 'a,1424686733391232000,1424686735175');
  const DDL = 'k string, created timestamp, arrived timestamp';
  const ROW = { k: 'a', created: new Date(1424686733391), arrived: new Date(1424686735175) };

  test("a column's own unit goes before the general one, and makes an inferred column a time", async () => {
    const arrived = { column: 'Arrived', unit: 'ms' } as const;
    expect((await read(TEXT, DDL, { timeUnit: [arrived, { unit: 'ns' }] })).rows).toEqual([ROW]);
    expect(
      (await read(TEXT, undefined, { timeUnit: [{ column: 'created', unit: 'ns' }, arrived] })).rows,
    ).toEqual([ROW]);
  });

  test('a unit that puts a column in 1970 gets a note', async () => {
    expect((await read(TEXT, DDL, { timeUnit: [{ unit: 'ns' }] })).notes).toMatch(
      /'arrived' is 1970-01-01.*'arrived=ms'/,
    );
  });

  test('a misspelled column is refused', async () => {
    await expect(read(TEXT, DDL, { timeUnit: [{ column: 'arived', unit: 'ms' }] })).rejects.toThrow(
      "'created', 'arrived'",
    );
  });
});
