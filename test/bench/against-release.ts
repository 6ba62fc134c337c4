// Has a job of one operator become slower? The release's source and today's are bundled alike, and take turns.
import { execSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { RELEASE } from '../support/release.js';
import { callsOn, report, timeSteps } from './measure.js';
import { Totals } from './processors.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));

function load(root) {
  const entryPoints = [join(root, 'src/index.ts')];
  const options = {
    bundle: true,
    write: false,
    format: 'cjs',
    target: 'es2022',
    external: ['luxon'],
  } as const;
  const module = {};
  const [{ text }] = buildSync({ entryPoints, ...options }).outputFiles;
  new Function('module', 'require', text)(module, createRequire(import.meta.url));
  return module.exports;
}

const folder = mkdtempSync(join(tmpdir(), 'tws-release-'));
execSync(`git archive ${RELEASE} src | tar -x -C "${folder}"`, { cwd: ROOT });
const versions = [folder, ROOT].map(load);
rmSync(folder, { recursive: true });

const batchesOf = (size) => (tws) => {
  const job = tws.transformWithState({
    processor: () => new Totals(),
    groupBy: 'k',
    timeMode: 'EventTime',
    watermark: { column: 'ts', delay: 1e9 },
    inputStructType: 'k string, amount double, ts timestamp',
  });
  const stream = new tws.StreamTester(job, { keepOutput: false });
  const rows = Array.from({ length: size }, (_, index) => ({
    k: `key-${index % 100}`,
    amount: 1,
    ts: new Date(1),
  }));
  return () => stream.batch(rows);
};

const cases = [
  ['A test() call', (tws) => callsOn(new tws.TwsTester(new Totals())), 50_000],
  ['A batch of one row', batchesOf(1), 10_000],
  ['A batch of 1,000 rows', batchesOf(1000), 100],
];
for (const [name, prepare, calls] of cases) {
  const [before, now] = timeSteps(versions.map(prepare), calls);
  report(`${name} ÷ the same in the release`, now / before, `${now.toFixed(2)} µs ÷ ${before.toFixed(2)} µs`);
}
