import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { unzipSync } from 'fflate';
import { readStream, StreamTester, transformWithState } from 'tws-tester';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { writeBundle } from '../../../src/bridge/bundle.js';
import { moduleNameOf } from '../../../src/bridge/module-name.js';
import { cli, expectFailure } from '../cli/support.js';
import job from './probe-job.js';

let outDir;
beforeEach(() => void (outDir = mkdtempSync(join(tmpdir(), 'tws-bundle-'))));
afterEach(() => rmSync(outDir, { recursive: true }));

const jobPath = fileURLToPath(new URL('probe-job.ts', import.meta.url));
const bundle = (options = {}) => writeBundle({ jobPath, job, outDir, ...options });

test('the zip file holds the folder, and the same job gives the same bytes', async () => {
  const { folder, zip } = await bundle();
  const bytes = readFileSync(zip);
  const files = readdirSync(folder, { recursive: true }).filter((file) => file !== 'scala');
  expect(files).toEqual(expect.arrayContaining(['__init__.py', 'job.mjs', 'py.typed', 'scala/Host.scala']));
  expect(Object.keys(unzipSync(bytes)).sort()).toEqual(
    ['', ...files.sort()].map((file) => `probe_job/${file}`),
  );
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
  expect(bundle({ job: transformWithState({ groupBy: 'k', processor: () => ({}) }) })).rejects.toThrow(
    'outputStructType',
  ));

const rows = readStream('k string, ts timestamp').withWatermark('ts', 0);
const groupOptions = { stateStructType: 'int', outputStructType: 'k string', func: (k) => [{ k }] };
const grouped = (stream, method = 'flatMapGroupsWithState') => stream.groupBy('k')[method](groupOptions);
const counted = (stream) => stream.groupBy('k').agg({ n: 'count(*)' });

test('a query that the tester refuses is refused', () =>
  expect(bundle({ job: counted(rows) })).rejects.toThrow('STREAMING_OUTPUT_MODE.UNSUPPORTED_OPERATION'));

test.each([
  ['allows only once', grouped(grouped(rows))],
  ['allows only once', grouped(rows).union(grouped(rows))],
  ['refuses after an aggregation', grouped(rows.groupBy('k').window('ts', 1000).agg({ n: 'count(*)' }))],
  ["refuses in outputMode 'Update'", counted(grouped(rows, 'mapGroupsWithState')).outputMode('Update')],
])('a group function needs the JVM host where Spark %s', async (reason, query) => {
  expect(() => new StreamTester(query)).not.toThrow();
  const { warnings } = await bundle({ job: query });
  expect(warnings).toEqual([
    expect.stringMatching(`host="jvm".*applyInPandasWithState, which Spark ${reason}`),
  ]);
});

test('a processor that only the cluster can make is not made', async () => {
  const processor = () => JSON.parse(readFileSync('only-on-the-cluster.json', 'utf8'));
  const { zip } = await bundle({
    job: transformWithState({ groupBy: 'k', outputStructType: 'k string', processor }),
  });
  expect(existsSync(zip)).toBe(true);
});

test("the module has the query's output mode", async () => {
  const { folder } = await bundle({ job: counted(rows).outputMode('Complete') });
  expect(readFileSync(join(folder, '_output_mode.py'), 'utf8')).toContain('\nOUTPUT_MODE = "complete"\n');
});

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

/** The probe job with more lines, in a project that has a JSON file beside it. */
function jobWith(file, lines) {
  writeFileSync(join(outDir, 'package.json'), '{}');
  writeFileSync(join(outDir, 'rates.json'), '{ "eur": 2 }');
  writeFileSync(join(outDir, 'rates.cjs'), "module.exports = require('./rates.json');");
  writeFileSync(join(outDir, file), `${lines}\nexport { default } from ${JSON.stringify(jobPath)};`);
  return join(outDir, file);
}

const MAIN = "throw new Error('It ran as the main module.')";
const IMPORTS = `import assert from 'node:assert'; import fs from 'node:fs'; import path from 'node:path';
  import url from 'node:url'; import { createRequire } from 'node:module';`;

test.each([
  ['job.ts', 'assert.equal(path.dirname(__filename), __dirname)'],
  ['job.ts', `if (require.main === module || !module.parent) ${MAIN}`],
  ['job.ts', "assert.equal(require('./rates.cjs').eur, 2)"],
  ['job.mjs', `if (import.meta.main || process.argv[1] === url.fileURLToPath(import.meta.url)) ${MAIN}`],
  [
    'job.mjs',
    'const __dirname = path.dirname(import.meta.filename); assert.equal(__dirname, import.meta.dirname)',
  ],
  ['job.mjs', "const require = createRequire(import.meta.url); assert(require('node:os').EOL)"],
  ['job.mjs', 'await new Promise((done) => setTimeout(done, 1))'],
])('%s loads from its bundle with: %s', async (file, line) => {
  const { zip } = await bundle({ jobPath: jobWith(file, `${IMPORTS} ${line}`) });
  expect(existsSync(zip)).toBe(true);
});

test.each([
  [
    'job.mjs',
    "createRequire(import.meta.url)('./rates.json')",
    /Cannot find module '.\/rates.json'[^]*job.mjs:2/,
  ],
  ['job.mjs', "fs.readFileSync(new URL('rates.json', import.meta.url))", /ENOENT.*rates.json/],
  ['job.ts', "require(['.', 'rates.json'].join('/'))", /Cannot find module '.\/rates.json'/],
  ['job.ts', 'process.exit(7)', /exit code 7/],
])('%s is refused, and nothing is written, with: %s', async (file, line, cause) => {
  await expect(bundle({ jobPath: jobWith(file, `${IMPORTS} ${line}`) })).rejects.toThrow(cause);
  expect(readdirSync(outDir).sort()).toEqual([file, 'package.json', 'rates.cjs', 'rates.json']);
});

test('the command fails for a bundle that does not load', async () => {
  const path = jobWith('job.mjs', `${IMPORTS} createRequire(import.meta.url)('./rates.json')`);
  expectFailure(
    await cli(['bundle', path, '--out', outDir]),
    2,
    'does not load from its bundle',
    'rates.json',
  );
});

test('what a handler may miss later gets a warning', async () => {
  expect((await bundle()).warnings).toEqual([]);
  const lines = 'globalThis.load = (name) => require(name);\nglobalThis.where = () => __dirname;';
  expect((await bundle({ jobPath: jobWith('job.ts', lines) })).warnings).toEqual([
    expect.stringMatching(/^job\.ts:1: A module whose name is computed/),
    expect.stringContaining('__dirname'),
  ]);
});
