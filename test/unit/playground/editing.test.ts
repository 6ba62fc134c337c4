import { expect, test } from 'vitest';
import { delaySites, withDelay } from '../../../src/playground/delays.js';
import { retimed } from '../../../src/playground/table/cell-text.js';
import { moveRow, shiftRow } from '../../../src/playground/table/edits.js';
import { rowAt } from '../../../src/playground/table/table.js';

/** `'ab c'` is a batch of the rows a and b, and one of c. */
const tableOf = (text: string) => ({
  batches: text
    .split(' ')
    .map((ids) => ({ processingTime: 0, rows: Array.from(ids, (id) => ({ source: '', cells: { id } })) })),
});

test.each([
  ['to a later batch', 'ab c', 0, { batch: 1 }, 'b ca'],
  ['out of a batch that then goes', 'a b c', 0, { batch: 2 }, 'b ca'],
  ['to an earlier batch', 'b a c', 1, { batch: 0 }, 'ba c'],
  ['to a new batch between two', 'ab c', 0, { batch: 1, isNew: true }, 'b a c'],
  ['to a new batch before its own', 'b c a', 2, { batch: 1, isNew: true }, 'b a c'],
  ['to a new last batch', 'a b', 0, { batch: 2, isNew: true }, 'b a'],
  ['nowhere', 'ab c', 0, { batch: 0 }, 'ab c'],
])('a row moves %s, and is found there', (_, before, batch, target, after) => {
  const { table, place } = moveRow(tableOf(before), { batch, index: 0 }, target);
  expect(table).toEqual(tableOf(after));
  expect(rowAt(table, place).cells.id).toBe('a');
});

test('past either end, a row gets a batch of its own', () => {
  expect(shiftRow(tableOf('ab'), { batch: 0, index: 1 }, -1).table).toEqual(tableOf('b a'));
  expect(shiftRow(tableOf('ab'), { batch: 0, index: 0 }, 1).table).toEqual(tableOf('b a'));
});

test('a time that a step parses is changed inside its message, and no other time with it', () => {
  const [from, to] = [Date.UTC(2026, 2, 2, 9), Date.UTC(2026, 2, 2, 10)];
  const message = (time) => ({ value: `{"sent":"2026-03-02T09:05:00Z","time":${time}}` });
  expect(retimed(message('"2026-03-02T10:00:00+01:00"'), undefined, from, to)).toEqual(
    message('"2026-03-02T10:00:00Z"'),
  );
  expect(retimed(message(from), undefined, from, to)).toEqual(message(to));
  expect(retimed(message('"nine"'), undefined, from, to)).toBeUndefined();
});

test.each([
  [
    "stream.withWatermark('ts', '10 seconds').filter(f)",
    10_000,
    "stream.withWatermark('ts', '90 minutes').filter(f)",
  ],
  ['s.withWatermark(column, 5 * MINUTE)', undefined, "s.withWatermark(column, '90 minutes')"],
  [
    "f({ watermark: { column: 'ts', delay: 1_500 } })",
    1500,
    "f({ watermark: { column: 'ts', delay: '90 minutes' } })",
  ],
  [
    'const watermark = { delay: DELAY } as const',
    undefined,
    "const watermark = { delay: '90 minutes' } as const",
  ],
  ['f({ watermark: { column, delay } })', undefined, "f({ watermark: { column, delay: '90 minutes' } })"],
])('the delay in %s is found and rewritten', (code, ms, rewritten) => {
  expect(delaySites(code).map((site) => site.ms)).toEqual([ms]);
  expect(withDelay(code, delaySites(code)[0], 90 * 60_000)).toBe(rewritten);
});

test('a delay in a comment, in text or of something else is none', () => {
  expect(
    delaySites(`// s.withWatermark('a', '1 hour')\nretry({ delay: 5 }, "s.withWatermark('a', 1)");`),
  ).toEqual([]);
});
