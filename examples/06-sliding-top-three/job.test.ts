import { expect, test } from 'vitest';
import { StreamTester } from 'tws-tester';
import { checkJob } from 'tws-tester/fast-check';
import 'tws-tester/vitest';
import job, { type Play } from './job.js';
import leadersOnly from './mistake.js';
import search from './search.js';

const at = (time: string) => new Date(`2026-03-02T${time}Z`);
const plays = (track: string, time: string, ...listeners: (string | null)[]) =>
  listeners.map((listener) => ({ region: 'north', track, listener, time: at(time) }));

/** The chart of each window by its end, such as `{ '09:05': ['a: 2', 'b: 1'] }`, once time has moved on. */
function chartsFor(batches: Play[][], ranking = job) {
  const stream = new StreamTester(ranking);
  const charts: Record<string, string[]> = {};
  for (const rows of [...batches, plays('tick', '23:00', null)]) {
    for (const { end, rank, track, listeners } of stream.process(rows))
      (charts[end.toISOString().slice(11, 16)] ??= [])[rank - 1] = `${track}: ${listeners}`;
  }
  return charts;
}

test('a play counts in three windows, and not in the one that ends at its very time', () => {
  expect(chartsFor([plays('a', '09:04', 'u1', 'u2'), plays('b', '09:05', 'u1')])).toEqual({
    '09:05': ['a: 2'],
    '09:10': ['a: 2', 'b: 1'],
    '09:15': ['a: 2', 'b: 1'],
    '09:20': ['b: 1'],
  });
});

test('a listener counts once in a window, and an unknown one not at all', () => {
  const charts = chartsFor([plays('a', '09:00', 'u1', 'u1', null), plays('a', '09:07', 'u1')]);

  expect(charts['09:10']).toEqual(['a: 1']);
});

test('only three tracks are listed, and ties go by name', () => {
  const charts = chartsFor([
    ['c', 'b', 'a'].flatMap((track) => plays(track, '09:00', 'u1')),
    plays('d', '09:01', 'u1', 'u2'),
  ]);

  expect(charts['09:05']).toEqual(['d: 2', 'a: 1', 'b: 1']);
});

test('on generated streams the job agrees with brute force, depends on no order, and drains', () => {
  checkJob(job, { ...search, seed: 1, numRuns: 15 });
});

test('the usual mistake: keeping only the leaders loses the track that should move up when they fade', () => {
  const batches = [
    ['a', 'b', 'c'].flatMap((track) => plays(track, '09:00', 'u1', 'u2')),
    plays('d', '09:06', 'u1'),
  ];

  // From 09:05 to 09:20 only d was played, but it was fourth when it came.
  expect(chartsFor(batches)['09:20']).toEqual(['d: 1']);
  expect(chartsFor(batches, leadersOnly)['09:20']).toBeUndefined();
});
