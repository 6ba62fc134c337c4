import { mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { zipSync } from 'fflate';
import { planOf, type Job } from '../job/job.js';
import { nodesOf } from '../job/plan.js';
import { showValue } from '../support/show-value.js';
import { TwsError } from '../support/tws-error.js';
import { bundleScript, SCRIPT } from './bundle-script.js';
import { checkPlan } from './check-plan.js';
import { checkModuleName, moduleNameOf } from './module-name.js';
import { whyItNeedsJvm } from './needs-jvm.js';
import { trialLoad } from './trial-load.js';

export interface BundleOptions {
  readonly jobPath: string;
  readonly job: Job;
  readonly outDir: string;
  /** What Python imports it as. By default it follows the job's file name. */
  readonly name?: string;
}

export const PYTHON_DIR = fileURLToPath(new URL('python', import.meta.url));

const MODE_FILE = '_output_mode.py';
const SCALA_DIR = 'scala';

export interface Bundle {
  readonly name: string;
  readonly folder: string;
  readonly zip: string;
  readonly hasProcessor: boolean;
  readonly warnings: string[];
}

/** Writes a Python package that holds the job, as a folder and as a zip file for spark-submit. */
export async function writeBundle({
  jobPath,
  job,
  outDir,
  name = moduleNameOf(jobPath),
}: BundleOptions): Promise<Bundle> {
  checkModuleName(name);
  const plan = planOf(job);
  checkPlan(plan);
  const [folder, zip] = [join(outDir, name), join(outDir, `${name}.zip`)];
  await checkReplaceable(folder, zip);
  const { script, warnings } = await bundleScript(resolve(jobPath));
  await trialLoad(script);
  const files = new Map([[SCRIPT, script]]);
  const template = join(PYTHON_DIR, 'tws_job');
  for (const file of (await readdir(template, { recursive: true })).sort())
    if (/\.(py|typed|scala)$/.test(file))
      files.set(file.replaceAll(sep, '/'), await readFile(join(template, file)));
  const modeSource = String(files.get(MODE_FILE)).replace('"append"', `"${plan.outputMode.toLowerCase()}"`);
  files.set(MODE_FILE, Buffer.from(modeSource));

  await rm(join(folder, '__pycache__'), { recursive: true, force: true });
  // Whatever lies there is compiled, so an earlier version's files must go.
  await rm(join(folder, SCALA_DIR), { recursive: true, force: true });
  await mkdir(join(folder, SCALA_DIR), { recursive: true });
  for (const [file, bytes] of files) await writeFile(join(folder, file), bytes);
  // A fixed date, so that the same job gives the same bytes.
  await writeFile(zip, zipSync({ [name]: Object.fromEntries(files) }, { mtime: new Date(2000, 0) }));
  const nodes = nodesOf(plan.root);
  const hasProcessor = nodes.some(({ kind }) => kind === 'processor');
  const needsJvm = whyItNeedsJvm(nodes);
  if (needsJvm) warnings.push(needsJvm);
  return { name, folder, zip, hasProcessor, warnings };
}

/** An earlier bundle is written over, and nothing else is. */
async function checkReplaceable(folder: string, zip: string): Promise<void> {
  const isAbsent = (error: NodeJS.ErrnoException): boolean => error.code === 'ENOENT';
  const isFolderFree = await readdir(folder).then(
    (files) => files.length === 0 || files.includes(SCRIPT),
    isAbsent,
  );
  const isZipFree = await readFile(zip).then((bytes) => bytes.includes(`/${SCRIPT}`), isAbsent);
  if (isFolderFree && isZipFree) return;
  throw new TwsError(
    'CANNOT_BUNDLE',
    `${showValue(isFolderFree ? zip : folder)} is in the way, and is not a bundle. Choose another --out or --name.`,
  );
}
