import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { unzipSync } from 'fflate';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { specOf } from '../../../src/job/job-spec.js';
import { writeBundle } from '../../../src/bridge/bundle.js';
import { moduleNameOf } from '../../../src/bridge/module-name.js';
import job from './probe-job.js';

let outDir;
beforeEach(() => void (outDir = mkdtempSync(join(tmpdir(), 'tws-bundle-'))));
afterEach(() => rmSync(outDir, { recursive: true }));

const jobPath = fileURLToPath(new URL('probe-job.ts', import.meta.url));
const bundle = (options = {}) => writeBundle({ jobPath, spec: specOf(job), outDir, ...options });

test('the zip file holds the folder, and the same job gives the same bytes', async () => {
  const { folder, zip } = await bundle();
  const bytes = readFileSync(zip);
  const files = readdirSync(folder);
  expect(files).toEqual(expect.arrayContaining(['__init__.py', 'job.mjs', 'py.typed']));
  expect(Object.keys(unzipSync(bytes)).sort()).toEqual(['', ...files].map((file) => `probe_job/${file}`));
  await bundle();
  expect(readFileSync(zip).equals(bytes)).toBe(true);
});

test.each([
  ['jobs/fraud-rule.ts', 'fraud_rule_job'],
  ['queue.mts', 'queue_job'],
  ['job.ts', 'job'],
  ['3 Strikes.js', '_3_strikes_job'],
])('%s becomes the module %s', (path, name) => expect(moduleNameOf(path)).toBe(name));

test.each(['class', 'pyspark', 'my-job', '../up'])('the name %s is refused', (name) =>
  expect(bundle({ name })).rejects.toThrow('Python cannot import'),
);

test('a job without output columns is refused', () =>
  expect(bundle({ spec: { ...specOf(job), outputType: undefined } })).rejects.toThrow('outputStructType'));

test('an import that cannot be bundled is named with its line', async () => {
  writeFileSync(join(outDir, 'broken.ts'), "\nexport { default } from './nowhere.js';");
  await expect(bundle({ jobPath: join(outDir, 'broken.ts') })).rejects.toThrow(/broken\.ts:2: .*nowhere/);
});

test.each(['probe_job/__init__.py', 'probe_job.zip'])("a user's own %s is not written over", async (file) => {
  mkdirSync(join(outDir, 'probe_job'));
  writeFileSync(join(outDir, file), 'mine');
  await expect(bundle()).rejects.toThrow('is in the way');
  expect(readFileSync(join(outDir, file), 'utf8')).toBe('mine');
});
