import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { specOf } from '../../../src/job/job-spec.js';
import { writeBundle } from '../../../src/bridge/bundle.js';
import { SPARK_DIR } from '../python.js';
import { jobs } from './live-jobs.js';

/** Bundles one of the live jobs under its own name, and returns the zip file. */
export async function bundleJob(name: string, outDir: string): Promise<string> {
  mkdirSync(outDir, { recursive: true });
  const jobPath = join(outDir, `${name}.ts`);
  const source = JSON.stringify(join(SPARK_DIR, 'bridge/live-jobs.ts'));
  writeFileSync(jobPath, `import { jobs } from ${source};\nexport default jobs.${name};`);
  return (await writeBundle({ jobPath, spec: specOf(jobs[name]), outDir, name })).zip;
}

/** The Node processes that ran a job and are still running. One that only waits to be reaped has ended. */
export function survivors(folder: string): string[] {
  const pids = readFileSync(join(folder, 'pids'), 'utf8').trim().split('\n');
  return pids.filter((pid) => /^[^Z]/.test(spawnSync('ps', ['-o', 'stat=', '-p', pid]).stdout.toString()));
}
