// A bundle of the first release runs some batches, and today's bundle goes on from its checkpoint.
import { copyFileSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { StreamTester } from 'tws-tester';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { writeBundle } from '../../../src/bridge/bundle.js';
import { unordered } from '../../conformance/compare.js';
import { toWire } from '../../conformance/wire.js';
import { ROOT, run, write } from '../../package/project.js';
import { RELEASE } from '../../support/release.js';
import { askSpark, SPARK_DIR } from '../python.js';
import { FIRST, SECOND } from './live-jobs.js';
import { inputTypeOf } from './live-support.js';
import { jobs } from './released-jobs.js';

const JOBS = join(SPARK_DIR, 'bridge/released-jobs.ts');
const scratch = mkdtempSync(join(tmpdir(), 'tws-released-'));

const first = { name: 'é', at: FIRST, ratio: 0.1, tags: ['x', null] };
const second = { ...first, at: SECOND };
const initial = { name: 'initial', at: null, ratio: null, tags: null };
const row = (key, item, ts = SECOND) => ({ ...key, item, ts });

// The release takes `first` and `second` as one key if they meet in a batch, so until the upgrade they do not.
const UPGRADE = 3;
const [times, batches] = [
  [1000, 2000, 3000, 4000, 7500, 12_500],
  [
    [row(first, 'tea', FIRST)],
    [row(second, 'tea'), row(initial, 'jam')],
    [row(first, 'tea')],
    [row(first, 'tea', new Date(0)), row(second, 'egg', FIRST)],
    [],
    [row(first, 'ham'), row(second, 'tea'), row(initial, 'egg')],
  ],
];

const entryOf = (source, name) => `import { jobs } from '${source}';\nexport default jobs.${name};`;
const names = Object.keys(jobs);
let answers;

function bundleWithRelease() {
  const project = join(scratch, 'release');
  mkdirSync(project);
  run(ROOT, 'git', 'archive', '--output', join(scratch, 'release.tar'), RELEASE);
  run(project, 'tar', '-xf', '../release.tar');
  // This builds it too.
  run(project, 'npm', 'ci');
  copyFileSync(JOBS, join(project, 'jobs.ts'));
  return names.map((name) => {
    write(project, `${name}.ts`, entryOf('./jobs.js', name));
    run(project, 'node', 'dist/cli.js', 'bundle', `${name}.ts`, '--name', `released_${name}`);
    return join(project, 'spark-bundle', `released_${name}.zip`);
  });
}

async function bundleToday(name) {
  write(scratch, `${name}.ts`, entryOf(JOBS, name));
  const jobPath = join(scratch, `${name}.ts`);
  return (await writeBundle({ jobPath, job: jobs[name], outDir: scratch })).zip;
}

beforeAll(async () => {
  const questions = names.map((name) => ({
    modules: [`released_${name}`],
    upgrade: { batch: UPGRADE, modules: [`${name}_job`] },
    rowType: inputTypeOf(jobs[name]).jsonValue(),
    batches: toWire(batches),
    times,
    reads: [],
    settings: {
      'spark.sql.session.timeZone': 'America/St_Johns',
      'spark.sql.streaming.noDataMicroBatches.enabled': false,
    },
  }));
  ({ answers } = await askSpark(
    'jobs',
    questions,
    await Promise.all(names.map(bundleToday)),
    bundleWithRelease(),
  ));
});

afterAll(() => rmSync(scratch, { recursive: true }));

test.each(names)("a %s goes on from the release's checkpoint as if it had never stopped", (name) => {
  const stream = new StreamTester(jobs[name]);
  const expected = batches.map((rows, index) =>
    unordered(stream.batch(rows, { processingTime: times[index] })),
  );
  // The batch without rows shows only the timers that the release set.
  expect(expected[4]).not.toEqual([]);
  const { errors, output } = answers[names.indexOf(name)];
  // The release changed this setting of the session.
  expect(errors).toEqual(name === 'processor' ? [expect.stringContaining('maxRecordsPerBatch')] : []);
  expect(output.map(unordered)).toEqual(expected);
});
