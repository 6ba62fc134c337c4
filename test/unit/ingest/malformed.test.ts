import { expect, test } from 'vitest';
import { lines, read } from './support.js';

const KN = 'k string, n long';
const DROP = { mode: 'dropmalformed' } as const;
const [A, B] = ['{"k":"a","n":1}', '{"k":"b","n":2}'];
const GOOD = [
  { k: 'a', n: 1 },
  { k: 'b', n: 2 },
];

async function expectSkipped(text: string, line: number) {
  await expect(read(text, KN)).rejects.toThrow(`in, line ${line}`);
  for (const chunkSize of text.length > 1000 ? [65_536] : [1, 65_536]) {
    const { rows, notes, malformed } = await read(text, KN, { ...DROP, chunkSize });
    expect([rows, malformed]).toEqual([GOOD, 1]);
    expect(notes).toContain(`Skipped a row: in, line ${line}`);
  }
}

test.each([
  '{"k":',
  '{"k":"x',
  '{"k":[',
  '{"k":"x",',
  '{',
  '}',
  '5',
  '[INFO] started',
  '{"k":"x","n":"many"}',
])('the JSON line %s is skipped wherever it stands, and swallows no other', async (bad) => {
  await expectSkipped(lines(A, bad, B), 2);
  await expectSkipped(lines(A, B) + bad, 3);
  expect((await read(lines(bad, A, B), KN, DROP)).rows).toEqual(GOOD);
});

test.each(['x,"3', '"x,3', 'x,3,4', 'x,many'])(
  'the CSV row %s is skipped, and swallows no other',
  async (bad) => {
    await expectSkipped(lines('k,n', 'a,1', bad, 'b,2'), 3);
    await expectSkipped(lines('k,n', 'a,1', bad, '"b",2'), 3);
    await expectSkipped(lines('k,n', 'a,1', 'b,2') + bad, 4);
  },
);

test('as in Spark, a short row is skipped too', async () => {
  expect(await read(lines('k,n', 'a,1', 'x', 'b,2'), KN, DROP)).toMatchObject({ rows: GOOD, malformed: 1 });
});

test('a line beyond the limit is skipped', async () => {
  const long = 'x'.repeat(1_200_000);
  await expectSkipped(lines('k,n', 'a,1', `${long},3`, 'b,2'), 3);
  await expectSkipped(lines(A, `{"k":"${long}"}`, B), 2);
});

test('an indented record is skipped whole, with the objects inside it', async () => {
  const text = JSON.stringify([GOOD[0], { k: 'BAD', parts: [{ k: 'inner' }] }, GOOD[1]], null, 2);
  await expectSkipped(text.replace('"BAD"', 'bad'), 6);
});

test('an array that is cut short keeps its whole records', async () => {
  await expectSkipped(`[\n${A},\n${B}\n`, 4);
});

test('what cannot be skipped alone, or needs a flag, still stops', async () => {
  await expect(read(`[${A},{"k":},${B}]`, KN, DROP)).rejects.toThrow('Expected a value');
  await expect(read('k,d\na,03/04/2026\n', 'k string, d date', DROP)).rejects.toThrow('--date-order');
});

test('all are counted, and the first ten are named', async () => {
  const { rows, notes, malformed } = await read(`${'{"k":\n'.repeat(300)}${A}`, undefined, DROP);
  expect([rows, malformed]).toEqual([[GOOD[0]], 300]);
  expect(notes.match(/Skipped/g)).toHaveLength(10);
});
