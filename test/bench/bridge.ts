// npm run bench bridge: what does it cost on Spark to have a processor in Node, and not in Python?
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { writeBundle } from '../../src/bridge/bundle.js';
import { askSpark } from '../live/python.js';
import { median, report } from './measure.js';
import job from './totals.js';

const WARM_UP = 2;
const cases = [
  { keys: 10, rows: 200_000, batches: WARM_UP + 7 },
  { keys: 10_000, rows: 10_000, batches: WARM_UP + 7 },
];

const outDir = mkdtempSync(join(tmpdir(), 'tws-bench-'));
const jobPath = fileURLToPath(new URL('totals.ts', import.meta.url));
const { zip } = await writeBundle({ jobPath, job, outDir });
const { answers } = await askSpark('throughput', cases, [zip]).finally(() =>
  rmSync(outDir, { recursive: true }),
);

cases.forEach(({ keys, rows, batches }, index) => {
  const [python, bridge] = [answers[index].python, answers[index].bridge].map(({ rates, checksum }) => {
    assert.deepEqual(checksum, [rows * batches, rows * batches * 5]);
    return median(rates.slice(WARM_UP));
  });
  const detail = `${Math.round(bridge)} ÷ ${Math.round(python)}`;
  report(`Rows a second, through the bridge ÷ in Python: ${keys} keys`, bridge / python, detail);
});
