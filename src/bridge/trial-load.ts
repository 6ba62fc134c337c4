import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { TwsError } from '../support/tws-error.js';
import { SCRIPT } from './bundle-script.js';
import { SparkLog } from './spark-log.js';

/** Starts a script as Spark will, away from the project's files and packages, and throws unless its job loads. */
export async function trialLoad(script: Uint8Array): Promise<void> {
  const folder = await mkdtemp(join(tmpdir(), 'tws-trial-'));
  try {
    await writeFile(join(folder, SCRIPT), script);
    await load(join(folder, SCRIPT));
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

async function load(path: string): Promise<void> {
  // The working folder stays, since spark-submit --files can put a file into an executor's.
  const { NODE_PATH, ...env } = process.env;
  const child = spawn(process.execPath, ['--enable-source-maps', path, '3', '4', '5'], {
    stdio: ['ignore', 'ignore', 'pipe', 'pipe', 'pipe', 'pipe'],
    env,
  });
  const exited = once(child, 'exit');
  const log = new SparkLog();
  log.follow(child.stderr!);
  const replies = createInterface({ input: child.stdio[4] as Readable });
  const line = await replies[Symbol.asyncIterator]().next();
  if (!line.done) child.kill('SIGKILL');
  const [code, signal] = (await exited) as [number | null, string | null];
  for (const stream of child.stdio) stream?.destroy();

  const [, kind, payload] = line.done
    ? [[], 'error', `Node ended with ${signal ?? `exit code ${code}`}.\n${log.tail}`]
    : (JSON.parse(line.value) as unknown[]);
  if (kind === 'done') return;
  throw new TwsError(
    'CANNOT_BUNDLE',
    'The job does not load from its bundle, which holds only what the job imports by a fixed name. ' +
      `Use import for a JSON file or a package that it needs.\n${(payload as string).trimEnd()}`,
  );
}
