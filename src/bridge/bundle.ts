import { mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, type BuildFailure } from 'esbuild';
import { zipSync } from 'fflate';
import type { JobSpec } from '../job/job-spec.js';
import { showValue } from '../support/show-value.js';
import { TwsError } from '../support/tws-error.js';
import { checkModuleName, moduleNameOf } from './module-name.js';

export interface BundleOptions {
  readonly jobPath: string;
  readonly spec: JobSpec;
  readonly outDir: string;
  /** What Python imports it as. By default it follows the job's file name. */
  readonly name?: string;
}

export const PYTHON_DIR = fileURLToPath(new URL('python', import.meta.url));
const BRIDGE = fileURLToPath(new URL('bridge.js', import.meta.url));
const SCRIPT = 'job.mjs';

// CommonJS packages in the bundle expect these.
const BANNER = `import { createRequire as __twsCreateRequire } from 'node:module';
const require = __twsCreateRequire(import.meta.url);`;

/** Writes a Python package that holds the job, as a folder and as a zip file for spark-submit. */
export async function writeBundle({
  jobPath,
  spec,
  outDir,
  name = moduleNameOf(jobPath),
}: BundleOptions): Promise<{ name: string; folder: string; zip: string }> {
  checkModuleName(name);
  if (!spec.outputType) {
    throw new TwsError(
      'CANNOT_BUNDLE',
      "Spark has to know the job's output columns. Give the job the option outputStructType, such as 'user string, count long'.",
    );
  }
  const [folder, zip] = [join(outDir, name), join(outDir, `${name}.zip`)];
  await checkReplaceable(folder, zip);
  const files = new Map<string, Uint8Array>([[SCRIPT, await bundleScript(resolve(jobPath))]]);
  const template = join(PYTHON_DIR, 'tws_job');
  for (const file of (await readdir(template)).sort())
    if (/\.(py|typed)$/.test(file)) files.set(file, await readFile(join(template, file)));

  await rm(join(folder, '__pycache__'), { recursive: true, force: true });
  await mkdir(folder, { recursive: true });
  for (const [file, bytes] of files) await writeFile(join(folder, file), bytes);
  // A fixed date, so that the same job gives the same bytes.
  await writeFile(zip, zipSync({ [name]: Object.fromEntries(files) }, { mtime: new Date(2000, 0) }));
  return { name, folder, zip };
}

async function bundleScript(jobPath: string): Promise<Uint8Array> {
  const folder = dirname(jobPath);
  const contents = `import { serve } from ${JSON.stringify(BRIDGE)};
    await serve(async () => {
      const { default: job } = await import(${JSON.stringify(`./${basename(jobPath)}`)});
      return job?.default ?? job;
    });`;
  try {
    const { outputFiles } = await build({
      stdin: { contents, resolveDir: folder, sourcefile: 'tws-tester-entry.js' },
      absWorkingDir: folder,
      outfile: SCRIPT,
      write: false,
      bundle: true,
      platform: 'node',
      format: 'esm',
      target: 'node20',
      banner: { js: BANNER },
      keepNames: true,
      sourcemap: 'inline',
      sourcesContent: false,
      logLevel: 'silent',
    });
    return outputFiles[0]!.contents;
  } catch (error) {
    const problems = (error as Partial<BuildFailure>).errors?.map(
      ({ text, location }) => `\n  ${location ? `${location.file}:${location.line}: ` : ''}${text}`,
    );
    if (!problems) throw error;
    throw new TwsError(
      'CANNOT_BUNDLE',
      `The job and all that it imports have to fit in one JavaScript file, but they do not:${problems.join('')}`,
    );
  }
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
