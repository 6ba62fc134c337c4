import { existsSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { exportedJob } from '../job/exported-job.js';
import { planOf, type Job } from '../job/job.js';
import { sourceRolesOf, type SourceRole } from '../job/source-roles.js';
import type { StructType } from '../schema/types/data-type.js';
import { reasonOf, usageError } from './command-error.js';
import { jobFailure } from './failure.js';

export interface LoadedJob {
  /** Absolute. */
  readonly jobPath: string;
  readonly job: Job;
  readonly sources: readonly SourceRole[];
  readonly outputType: StructType | undefined;
}

let registered: Promise<void> | undefined;

export async function loadJob(given: string): Promise<LoadedJob> {
  const jobPath = resolve(given);
  checkModule(given);
  await (registered ??= registerTsx(jobPath));
  let exports: Record<string, unknown>;
  try {
    exports = (await import(pathToFileURL(jobPath).href)) as Record<string, unknown>;
  } catch (error) {
    throw jobFailure(`while ${given} was loading`, error);
  }
  const job = exportedJob(exports, given);
  if (typeof job === 'string') throw usageError(job);
  return loaded(jobPath, job);
}

function loaded(jobPath: string, job: Job): LoadedJob {
  const plan = planOf(job);
  return { jobPath, job, sources: sourceRolesOf(plan), outputType: plan.root.shape.type };
}

export function checkModule(path: string): void {
  let isFile: boolean;
  try {
    isFile = statSync(path).isFile();
  } catch (error) {
    throw usageError(`Cannot load the job ${path}: ${reasonOf(error)}.`);
  }
  if (!isFile || !/\.([cm]?[jt]s|[jt]sx)$/.test(path))
    throw usageError(
      `${path} is not a TypeScript or JavaScript file. Name the job first, and then the input.`,
    );
}

async function registerTsx(jobPath: string): Promise<void> {
  const [esm, cjs] = await Promise.all([import('tsx/esm/api'), import('tsx/cjs/api')]);
  // Left alone, tsx takes the tsconfig of the working folder. Its CommonJS half has no option but this variable.
  const tsconfig = process.env.TSX_TSCONFIG_PATH ?? nearestTsconfig(dirname(jobPath));
  if (tsconfig) process.env.TSX_TSCONFIG_PATH = tsconfig;
  try {
    cjs.register();
    esm.register({ tsconfig });
  } catch (error) {
    throw jobFailure(`while ${tsconfig ?? 'TypeScript'} was loading`, error);
  }
}

function nearestTsconfig(folder: string): string | undefined {
  const path = join(folder, 'tsconfig.json');
  if (existsSync(path)) return path;
  return dirname(folder) === folder ? undefined : nearestTsconfig(dirname(folder));
}
