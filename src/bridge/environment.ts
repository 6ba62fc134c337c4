// Finds Java and a Python that has PySpark, and sets one up if there is none.
import { execFile } from 'node:child_process';
import { mkdir, mkdtemp, readFile, rename, rm } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { TwsError } from '../support/tws-error.js';
import { PYTHON_DIR } from './bundle.js';

const REQUIREMENTS = join(PYTHON_DIR, 'requirements.txt');
const PYTHONS = ['python3', 'python', 'python3.13', 'python3.12', 'python3.11'];
const LEAST_JAVA = 17;

// It reads the packages' metadata, since importing them takes seconds.
const PROBE = `
import json, sys
from importlib import metadata
def version(name):
    try:
        return metadata.version(name)
    except metadata.PackageNotFoundError:
        return None
print(json.dumps({"path": sys.executable, "isRecent": sys.version_info >= (3, 11), "has": {n: version(n) for n in sys.argv[1:]}}))`;

interface Python {
  readonly path: string;
  readonly isRecent: boolean;
  readonly has: Readonly<Record<string, string | null>>;
}

function run(command: string, args: string[]): Promise<{ ok: boolean; stdout: string; stderr: string }> {
  return new Promise((done) =>
    execFile(command, args, (error, stdout, stderr) => done({ ok: !error, stdout, stderr })),
  );
}

function missing(problem: string): TwsError {
  return new TwsError('SPARK_SETUP', problem);
}

export async function checkJava(env = process.env): Promise<void> {
  const java = env.JAVA_HOME ? join(env.JAVA_HOME, 'bin', 'java') : 'java';
  const { ok, stderr } = await run(java, ['-version']);
  const version = /version "(?:1\.)?(\d+)/.exec(stderr)?.[1];
  if (ok && !(Number(version) < LEAST_JAVA)) return;
  const found = ok
    ? `${java} is Java ${version}`
    : `there is none ${env.JAVA_HOME ? `in JAVA_HOME, ${env.JAVA_HOME}` : 'on the PATH'}`;
  throw missing(
    `Spark needs Java ${LEAST_JAVA} or later, but ${found}. Install a JDK, and set JAVA_HOME to it.`,
  );
}

/** The path of an interpreter. A `given` one may have any PySpark that can run the job; one that is found has the pinned version. */
export async function findPython(
  given: string | undefined,
  hasProcessor: boolean,
  note: (message: string) => void,
): Promise<string> {
  const lines = (await readFile(REQUIREMENTS, 'utf8')).trim().split('\n');
  const pins = Object.fromEntries(lines.map((line) => line.trim().split('==') as [string, string]));
  const probe = async (command: string): Promise<Python | undefined> => {
    const { ok, stdout } = await run(command, ['-c', PROBE, ...Object.keys(pins)]);
    return ok && stdout.startsWith('{') ? (JSON.parse(stdout) as Python) : undefined;
  };
  const lacks = ({ has }: Python): string[] => Object.keys(pins).filter((name) => !has[name]);

  if (given !== undefined) {
    const python = await probe(given);
    if (!python?.isRecent) throw missing(`--python ${given} is not Python 3.11 or later.`);
    const remedy = `Run: ${given} -m pip install ${lines.join(' ')}`;
    const [kind, least] = hasProcessor ? ['A processor', '4.1'] : ['A bundle', '4.0'];
    const { pyspark } = python.has;
    if (pyspark && pyspark.localeCompare(least, 'en', { numeric: true }) < 0)
      throw missing(`${kind} needs PySpark ${least} or later, but ${given} has ${pyspark}. ${remedy}`);
    if (lacks(python).length === 0) return python.path;
    throw missing(`${given} lacks ${lacks(python).join(', ')}. ${remedy}`);
  }

  const own = join(cacheFolder(), `pyspark-${pins.pyspark}`);
  const places = [process.env.VIRTUAL_ENV, resolve('.venv'), own].flatMap((folder) =>
    folder ? [join(folder, 'bin', 'python')] : [],
  );
  let base: Python | undefined;
  let passedOver = '';
  for (const command of [...places, ...PYTHONS]) {
    const python = await probe(command);
    if (!python?.isRecent) continue;
    const { pyspark } = python.has;
    const isPinned = pyspark === pins.pyspark;
    const absent = lacks(python);
    if (isPinned && absent.length === 0) return python.path;
    const flaw = isPinned ? `lacks ${absent.join(', ')}` : `has PySpark ${pyspark}`;
    if (pyspark) passedOver ||= `${python.path} is not used, since it ${flaw}. `;
    if (PYTHONS.includes(command)) base ??= python;
  }
  if (!base)
    throw missing(
      'Spark needs Python 3.11 or later, but there is none on the PATH. Install it, or give --python.',
    );
  note(
    `${passedOver}Installing PySpark ${pins.pyspark} into ${own}. This is done once, and takes a minute and 900 MB.`,
  );
  return install(base.path, own);
}

function cacheFolder(): string {
  return join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'tws-tester');
}

/** Built beside its place and then moved there, so that a run that is cut short leaves no half of one. */
async function install(base: string, folder: string): Promise<string> {
  let draft: string;
  try {
    await mkdir(cacheFolder(), { recursive: true });
    draft = await mkdtemp(`${folder}.draft-`);
  } catch (error) {
    throw missing(
      `PySpark cannot be installed (${(error as Error).message}). Set XDG_CACHE_HOME, or give --python.`,
    );
  }
  try {
    for (const [command, ...args] of [
      [base, '-m', 'venv', draft],
      [join(draft, 'bin', 'python'), '-m', 'pip', 'install', '--quiet', '-r', REQUIREMENTS],
    ]) {
      const { ok, stdout, stderr } = await run(command!, args);
      if (ok) continue;
      throw missing(
        `python ${args.slice(0, 2).join(' ')} failed. Install PySpark yourself, and give --python.\n${(stdout + stderr).trim()}`,
      );
    }
    await rm(folder, { recursive: true, force: true });
    await rename(draft, folder);
  } finally {
    await rm(draft, { recursive: true, force: true });
  }
  return join(folder, 'bin', 'python');
}
