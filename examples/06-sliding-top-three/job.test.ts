import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { StreamTester, transformWithState } from 'tws-tester';
import { checkJob } from 'tws-tester/fast-check';
import 'tws-tester/vitest';
import job, { query, TopThree, type Place, type Play } from './job.js';

const MINUTE = 60_000;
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

/** The same question, asked of all rows at once: slow, but with no state, slices or timers to get wrong. */
function bruteForce(rows: Play[]): Place[] {
  const places: Place[] = [];
  for (let end = +at('09:00'); end <= +at('10:00'); end += 5 * MINUTE) {
    const inside = rows.filter(
      ({ listener, time }) => listener && +time! >= end - 15 * MINUTE && +time! < end,
    );
    const listenersOf = (track: string) =>
      new Set(inside.filter((row) => row.track === track).map((row) => row.listener)).size;
    const tracks = [...new Set(inside.map((row) => row.track))].sort();
    for (const [index, track] of tracks.sort((a, b) => listenersOf(b) - listenersOf(a)).entries()) {
      if (index < 3)
        places.push({
          region: 'north',
          end: new Date(end),
          rank: index + 1,
          track,
          listeners: listenersOf(track),
        });
    }
  }
  return places;
}

test('on generated streams the job agrees with brute force, depends on no order, and drains', () => {
  checkJob(job, {
    row: fc.record({
      region: fc.constant('north'),
      track: fc.constantFrom('a', 'b', 'c', 'd', 'e'),
      listener: fc.constantFrom('u1', 'u2', 'u3', null),
      time: fc.nat(20).map((minutes) => new Date(+at('09:00') + minutes * MINUTE)),
    }),
    reference: bruteForce,
    properties: ['order-invariant', 'drains'],
    seed: 1,
    numRuns: 15,
  });
});

test('the usual mistake: keeping only the leaders loses the track that should move up when they fade', () => {
  class LeadersOnly extends TopThree {
    handleInputRows(region: string, rows: Iterable<Play>) {
      super.handleInputRows(region, rows);
      const entries = [...this.heard.keys()];
      const count = (track: string) => entries.filter((entry) => entry.track === track).length;
      const tracks = [...new Set(entries.map(({ track }) => track))].sort((a, b) => count(b) - count(a));
      for (const entry of entries) if (tracks.indexOf(entry.track) >= 3) this.heard.removeKey(entry);
    }
  }
  const leadersOnly = transformWithState({ ...query, processor: () => new LeadersOnly() });
  const batches = [
    ['a', 'b', 'c'].flatMap((track) => plays(track, '09:00', 'u1', 'u2')),
    plays('d', '09:06', 'u1'),
  ];

  // From 09:05 to 09:20 only d was played, but it was fourth when it came.
  expect(chartsFor(batches)['09:20']).toEqual(['d: 1']);
  expect(chartsFor(batches, leadersOnly)['09:20']).toBeUndefined();
});
