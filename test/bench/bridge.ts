// npm run bench bridge: on Spark, how does a processor in Node compare with the same one in Python and in Scala?
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { writeBundle } from '../../src/bridge/bundle.js';
import { askSpark } from '../live/python.js';
import baskets from './bridge/baskets.js';
import totals from './bridge/totals.js';
import { median, report } from './measure.js';

// Each side has its number of batches. Python's take long, and gain little from warming up.
const CASES = [
  { job: 'totals', keys: 30_000, rows: 30_000, sides: { jvm: 9, Scala: 9, python: 2, Python: 3 } },
  { job: 'totals', keys: 10, rows: 200_000, sides: { jvm: 6, Scala: 6, python: 3, Python: 3 } },
  { job: 'baskets', keys: 10_000, rows: 10_000, sides: { jvm: 7, Scala: 7, Python: 2 } },
  { job: 'totals', keys: 300_000, rows: 300_000, sides: { jvm: 2, Scala: 2 } },
];
const NAMES = { jvm: 'the JVM host', python: 'the Python host', Scala: 'Scala', Python: 'Python' };

const outDir = mkdtempSync(join(tmpdir(), 'tws-bench-'));
const zips = await Promise.all(
  Object.entries({ totals, baskets }).map(async ([name, job]) => {
    const jobPath = fileURLToPath(new URL(`bridge/${name}.ts`, import.meta.url));
    return (await writeBundle({ jobPath, job, outDir })).zip;
  }),
);
const { answers } = await askSpark('throughput', CASES, zips).finally(() =>
  rmSync(outDir, { recursive: true }),
);

CASES.forEach(({ job, keys, rows, sides }, index) => {
  const rates = {};
  for (const [side, batches] of Object.entries(sides)) {
    const { rates: all, checksum } = answers[index][side];
    // Every amount is 5, and a basket keeps five of them.
    const summed = job === 'baskets' ? Math.min(batches, 5) : batches;
    assert.deepEqual(checksum, [rows * batches, rows * summed * 5], side);
    rates[side] = median(all.slice(Math.ceil(batches / 3)));
  }
  for (const [ours, theirs] of [
    ['jvm', 'Python'],
    ['jvm', 'Scala'],
    ['python', 'Python'],
  ]) {
    if (!rates[ours] || !rates[theirs]) continue;
    report(
      `Rows a second, ${NAMES[ours]} ÷ ${NAMES[theirs]}: ${job}, ${keys.toLocaleString('en-US')} keys`,
      rates[ours] / rates[theirs],
      `${Math.round(rates[ours])} ÷ ${Math.round(rates[theirs])}`,
    );
  }
});
