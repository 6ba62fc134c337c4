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

/** Makes a virtual environment, unless the one in that folder was made from the same `wanted` text. */
function install(venv: string, wanted: string, pipArguments: string[]): string {
  const [python, stamp] = [join(venv, 'bin/python'), join(venv, 'installed.txt')];
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === wanted) return python;
  console.error(`Installing PySpark into ${venv} (about a minute and 900 MB)...`);
  run(
    process.env.PYTHON ?? 'python3',
    ['-m', 'venv', '--clear', venv],
    'Python 3.11 or later is needed. Name it in PYTHON.',
  );
  run(python, ['-m', 'pip', 'install', '-q', ...pipArguments], `pip could not install into ${venv}.`);
  writeFileSync(stamp, wanted);
  return python;
}

const requirementsIn = (folder: string) => readFileSync(join(SPARK_DIR, folder, 'requirements.txt'), 'utf8');
const BRIDGE = '../../src/bridge/python';

export function ensureEnvironment(): void {
  install(VENV, requirementsIn(BRIDGE) + requirementsIn('.'), ['-r', join(SPARK_DIR, 'requirements.txt')]);
}

/** A Python that has another PySpark, such as `pyspark==4.1.0`, beside the bridge's other requirements. */
export function pythonWith(pyspark: string): string {
  const wanted = requirementsIn(BRIDGE).replace(/^pyspark==.*/m, pyspark);
  const venv = join(SPARK_DIR, '../../node_modules/.cache', pyspark.replace('==', '-'));
  return install(venv, wanted, ['--no-compile', ...wanted.trim().split('\n')]);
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
const runsPython = (topic: string) => !['jobs', 'portable', 'bridged'].includes(topic);

/**
 * Gives `questions` to the oracle's `topic`, in one Spark session, and returns an answer for each. `bundles` are zip
 * files, which reach Spark through addPyFile. Only those of the first release need `releasedBundles`, a PYTHONPATH.
 */
export async function askSpark<Answer>(
  topic: string,
  questions: unknown[],
  bundles: string[] = [],
  releasedBundles: string[] = [],
  python = PYTHON,
): Promise<{ sparkVersion: string; answers: Answer[] }> {
  ensureEnvironment();
  if (spawnSync('java', ['-version']).error && !process.env.JAVA_HOME)
    throw new Error('Spark needs Java 17 or later.');
  const folder = mkdtempSync(join(tmpdir(), 'tws-oracle-'));
  writeFileSync(join(folder, 'questions.json'), JSON.stringify(questions));
  // Spark chatters on both streams at any log level, so they go to a file and the answers to another.
  const log = openSync(join(folder, 'spark.log'), 'w');
  const child = spawn(python, ['-m', 'oracle', topic, folder, ...bundles], {
    cwd: SPARK_DIR,
    stdio: ['ignore', log, log],
    env: {
      ...process.env,
      SPARK_LOCAL_IP: '127.0.0.1',
      PYSPARK_PYTHON: python,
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
