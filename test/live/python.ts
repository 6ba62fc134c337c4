// Sets up the pinned Python environment, and puts questions to real Spark.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const SPARK_DIR = fileURLToPath(new URL('.', import.meta.url));
const VENV = join(SPARK_DIR, '../../.venv');
export const PYTHON = join(VENV, 'bin/python');

function run(command: string, args: string[], failure: string): void {
  const { status, error } = spawnSync(command, args, { stdio: 'inherit', cwd: join(SPARK_DIR, '../..') });
  if (status !== 0) throw new Error(failure, { cause: error });
}

export function ensureEnvironment(): void {
  const wanted = ['../../src/bridge/python', '.']
    .map((folder) => readFileSync(join(SPARK_DIR, folder, 'requirements.txt'), 'utf8'))
    .join('');
  const stamp = join(VENV, 'installed.txt');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === wanted) return;
  console.error('Installing PySpark into .venv (about a minute and 900 MB)...');
  run(
    process.env.PYTHON ?? 'python3',
    ['-m', 'venv', '--clear', VENV],
    'Python 3.11 or later is needed. Name it in PYTHON.',
  );
  run(
    PYTHON,
    ['-m', 'pip', 'install', '-q', '-r', join(SPARK_DIR, 'requirements.txt')],
    'pip could not install requirements.txt.',
  );
  writeFileSync(stamp, wanted);
}

export function runModule(...args: string[]): void {
  ensureEnvironment();
  run(PYTHON, ['-m', ...args], `${args.join(' ')} failed.`);
}

export function startModule(...args: string[]) {
  ensureEnvironment();
  return spawn(PYTHON, ['-m', ...args], { cwd: SPARK_DIR, stdio: ['pipe', 'pipe', 'inherit'] });
}

// These run the oracle's own processors, which Spark's worker on the driver finds only through PYTHONPATH.
const runsPython = (topic: string) => !['jobs', 'bridged'].includes(topic);

/**
 * Gives `questions` to the oracle's `topic`, in one Spark session, and returns an answer for each. `bundles` are zip
 * files, which reach Spark through addPyFile. Only those of the first release need `releasedBundles`, a PYTHONPATH.
 */
export async function askSpark<Answer>(
  topic: string,
  questions: unknown[],
  bundles: string[] = [],
  releasedBundles: string[] = [],
): Promise<{ sparkVersion: string; answers: Answer[] }> {
  ensureEnvironment();
  if (spawnSync('java', ['-version']).error && !process.env.JAVA_HOME)
    throw new Error('Spark needs Java 17 or later.');
  const folder = mkdtempSync(join(tmpdir(), 'tws-oracle-'));
  writeFileSync(join(folder, 'questions.json'), JSON.stringify(questions));
  // Spark chatters on both streams at any log level, so they go to a file and the answers to another.
  const log = openSync(join(folder, 'spark.log'), 'w');
  const child = spawn(PYTHON, ['-m', 'oracle', topic, folder, ...bundles], {
    cwd: SPARK_DIR,
    stdio: ['ignore', log, log],
    env: {
      ...process.env,
      SPARK_LOCAL_IP: '127.0.0.1',
      PYSPARK_PYTHON: PYTHON,
      PYTHONPATH:
        [...(runsPython(topic) ? [SPARK_DIR] : []), ...releasedBundles].join(delimiter) || undefined,
      NODE: process.execPath,
      TZ: 'UTC',
    },
  });
  const [status] = await once(child, 'exit');
  if (status !== 0) throw new Error(`The oracle failed. See ${join(folder, 'spark.log')}`);
  const result = JSON.parse(readFileSync(join(folder, 'answers.json'), 'utf8'));
  rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  return result;
}
