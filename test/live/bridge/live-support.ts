import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DataType, StreamTester } from 'tws-tester';
import { writeBundle } from '../../../src/bridge/bundle.js';
import { planOf } from '../../../src/job/job.js';
import { sourcesOf } from '../../../src/job/plan.js';
import { unordered } from '../../conformance/compare.js';
import { toWire } from '../../conformance/wire.js';
import { askSpark, SPARK_DIR } from '../python.js';
import { jobs } from './live-jobs.js';

/** Bundles one of the live jobs under its own name, and returns the zip file. */
export async function bundleJob(name: string, outDir: string): Promise<string> {
  mkdirSync(outDir, { recursive: true });
  const jobPath = join(outDir, `${name}.ts`);
  const source = JSON.stringify(join(SPARK_DIR, 'bridge/live-jobs.ts'));
  writeFileSync(jobPath, `import { jobs } from ${source};\nexport default jobs.${name};`);
  return (await writeBundle({ jobPath, job: jobs[name], outDir, name })).zip;
}

export const inputTypeOf = (job) => sourcesOf(planOf(job).root)[0].shape.type;

/** The rows of several sources reach Spark in one file, with the source's name in a column. */
const inOneList = (batch) =>
  Array.isArray(batch)
    ? batch
    : Object.entries(batch).flatMap(([source, rows]) => rows.map((row) => ({ ...row, source })));

/** The cases, with that host among the options of apply(). */
export const onHost = (host: string, cases) =>
  Object.fromEntries(
    Object.entries(cases).map(([name, each]) => [name, { ...each, options: { ...each.options, host } }]),
  );

/** Runs each case in one Spark session, as the live job of its name unless it lists `modules`. Gives the answers by name. */
export async function askJobs(cases, outDir: string, ask = askSpark) {
  const questions = Object.entries(cases).map(([name, { rowType, batches, settings, ...rest }]) => ({
    modules: [name],
    reads: [],
    ...rest,
    rowType: (rowType ? DataType.fromDDL(rowType) : inputTypeOf(jobs[name])).jsonValue(),
    batches: toWire(batches.map(inOneList)),
    times: batches.map(() => 0),
    settings: {
      'spark.sql.session.timeZone': 'America/St_Johns',
      'spark.sql.streaming.noDataMicroBatches.enabled': false,
      ...settings,
    },
  }));
  const modules = new Set(questions.flatMap((question) => question.modules));
  const zips = await Promise.all([...modules].map((name) => bundleJob(name, outDir)));
  const { answers } = await ask('jobs', questions, zips);
  return Object.fromEntries(Object.keys(cases).map((name, index) => [name, answers[index]]));
}

// The oracle's own way into and out of Spark shuffles a map's entries.
export const comparable = (rows) =>
  unordered(JSON.parse(JSON.stringify(rows, (name, part) => (name === '$map' ? unordered(part) : part))));

export function outputInTester(name: string, batches) {
  const stream = new StreamTester(jobs[name]);
  return batches.map((rows) => comparable(toWire(stream.batch(rows))));
}

/** The Node processes that ran a job and are still running. One that only waits to be reaped has ended. */
export function survivors(folder: string): string[] {
  const pids = readFileSync(join(folder, 'pids'), 'utf8').trim().split('\n');
  return pids.filter((pid) => /^[^Z]/.test(spawnSync('ps', ['-o', 'stat=', '-p', pid]).stdout.toString()));
}
