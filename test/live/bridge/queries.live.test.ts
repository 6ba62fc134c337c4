// The corners of whole queries on real Spark. jobs.live.test.ts has the usual ones.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { HOSTS } from './hosts.js';
import { askJobs, comparable, onHost, outputInTester } from './live-support.js';

const scratch = mkdtempSync(join(tmpdir(), 'tws-queries-'));
const sale = (k, n, minute) => ({ k, n, ts: new Date(minute * 60_000) });

// The last row is late, but only where the bot's row has moved the watermark.
const batches = [
  [sale('a', 1, 1), sale('a', 1, 1), sale('bot', 1, 30)],
  [sale('b', 1, 31)],
  [sale('a', 2, 5)],
];

const SAME_AS_TESTER = {
  filtered_late: { batches },
  mark_lost: { batches },
  dedupe_after_windows: { batches },
  dedupe_after_totals: { batches },
  dedupe_after_groups: { batches },
  odd_names: { batches: batches.map((rows) => rows.map(({ k, ts }) => ({ 'a.b': k, 't s.x': ts }))) },
};

const one = { rowType: 'k string, n int, ts timestamp', batches: [[sale('a', 1, 1)]] };
const OTHERS = {
  ordered: {
    batches: [[2, 3, 1].map((n) => sale('a', n, 0))],
    before: ['*', '-n as offset'],
    options: { order_by: 'offset' },
  },
  counted_calls: { batches: [Array.from({ length: 4500 }, (_, index) => sale(`k${index}`, 1, 0))] },
  throwing_step: one,
  unused_order: { ...one, modules: ['ordered'], options: { order_by: 'ofset' } },
  one_frame: { ...one, modules: ['two_sources'] },
};

afterAll(() => rmSync(scratch, { recursive: true }));

describe.each(HOSTS)('on the %s host', (host) => {
  let results;
  beforeAll(
    async () => void (results = await askJobs(onHost(host, { ...SAME_AS_TESTER, ...OTHERS }), scratch)),
  );

  test.each(Object.entries(SAME_AS_TESTER))('%s gives the rows of the tester', (name, { batches }) => {
    const expected = outputInTester(name, batches);
    expect(expected.flat()).not.toEqual([]);
    expect(results[name].errors).toEqual([]);
    expect(results[name].output.map(comparable)).toEqual(expected);
  });

  test('a column that the job never sees sorts the rows after a map and a dedupe', () => {
    const seen = JSON.stringify([3, 2, 1].map((n) => ({ k: 'a', n })));
    expect(results.ordered).toMatchObject({ errors: [], output: [[{ k: 'a', seen }]] });
  });

  test('a function is called once for each row, however often its column is read', () => {
    expect(results.counted_calls).toMatchObject({
      errors: [],
      output: [[{ rows: 4500, least: 1, most: 1 }]],
    });
  });

  test.each([
    ['throwing_step', /RangeError: no such sale\n +at refuseSale \(\S*live-queries\.ts:\d+:\d+\)/],
    ['unused_order', /^ValueError: order_by names the columns \['ofset'\]/],
    ['one_frame', /^ValueError: .*a DataFrame for each of \['shop', 'web'\], but it was given one DataFrame/],
  ])('%s reaches the driver with its reason', (name, reason) => {
    expect(results[name].errors[0]).toMatch(reason);
  });
});
