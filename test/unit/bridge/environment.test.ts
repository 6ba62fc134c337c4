// Shell scripts stand in for Java and Python.
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { checkJava, findPython } from '../../../src/bridge/environment.js';
import { failureText } from '../../../src/bridge/spark-log.js';

let folder;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'tws-environment-'));
  vi.stubEnv('PATH', join(folder, 'bin'));
  vi.stubEnv('XDG_CACHE_HOME', join(folder, 'cache'));
  vi.stubEnv('VIRTUAL_ENV', undefined);
  vi.stubEnv('JAVA_HOME', undefined);
  vi.spyOn(process, 'cwd').mockReturnValue(folder);
});
afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
  rmSync(folder, { recursive: true });
});

function script(name, body) {
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, `#!/bin/sh\n${body}\n`, { mode: 0o755 });
  return path;
}

const COMPLETE = { pyspark: '4.3.0', pandas: '2', pyarrow: '20', protobuf: '6' };
const python = (name, has, isRecent = true) =>
  script(
    name,
    `[ "$1" = -c ] || { echo 'No module named venv' >&2; exit 1; }
     echo '${JSON.stringify({ path: join(folder, name), isRecent, has })}'`,
  );
const find = (given?, isProcessor = true) => findPython(given, isProcessor, () => {});

test('Java has to be there, and recent', async () => {
  await expect(checkJava()).rejects.toThrow('Java 17 or later, but there is none on the PATH');
  script('bin/java', `echo 'java version "1.8.0_402"' >&2`);
  await expect(checkJava()).rejects.toThrow('java is Java 8');
  script('jdk/bin/java', `echo 'openjdk version "21.0.2"' >&2`);
  vi.stubEnv('JAVA_HOME', join(folder, 'jdk'));
  await expect(checkJava()).resolves.toBeUndefined();
});

test('a given Python may have another PySpark 4, and is told what it lacks', async () => {
  const other = python('other', { ...COMPLETE, pyspark: '4.1.0' });
  expect(await find(other)).toBe(other);
  await expect(find(python('bare', { pyspark: '4.3.0', pandas: '2' }))).rejects.toThrow(
    /lacks pyarrow, protobuf\. Run: .* -m pip install pyspark==4\.3\.0/,
  );
  await expect(find('no-such-python')).rejects.toThrow('is not Python 3.11 or later');
});

test('a processor needs PySpark 4.1, and any other job 4.0', async () => {
  const having = (pyspark) => python(pyspark, { ...COMPLETE, pyspark });
  await expect(find(having('4.0.1'))).rejects.toThrow(
    /A processor needs PySpark 4\.1 or later, .* has 4\.0\.1/,
  );
  await expect(find(having('3.5.1'), false)).rejects.toThrow('A bundle needs PySpark 4.0 or later');
  expect(await find(having('4.0.1'), false)).toBe(join(folder, '4.0.1'));
  expect(await find(having('10.0.0'))).toBe(join(folder, '10.0.0'));
});

test('the search passes over an environment with another PySpark', async () => {
  python('.venv/bin/python', { ...COMPLETE, pyspark: '4.1.0' });
  const pinned = python('bin/python3', COMPLETE);
  expect(await find()).toBe(pinned);
});

test.each([
  [{ pyspark: '4.3.0', pandas: '2' }, 'lacks pyarrow, protobuf'],
  [{ ...COMPLETE, pyspark: '4.1.0' }, 'has PySpark 4.1.0'],
])('before it installs PySpark, it says why the one that is there will not do', async (has, flaw) => {
  const own = python('.venv/bin/python', has);
  python('bin/python3', {});
  const notes = [];
  await expect(findPython(undefined, true, (note) => notes.push(note))).rejects.toThrow('venv failed');
  expect(notes).toEqual([expect.stringContaining(`${own} is not used, since it ${flaw}. Installing`)]);
});

test('the manual installs the packages that are pinned', () => {
  const read = (path) => readFileSync(new URL(`../../../${path}`, import.meta.url), 'utf8');
  const pins = read('src/bridge/python/requirements.txt').trim().replaceAll('\n', ' ');
  expect(read('docs/guides/spark.md')).toContain(`pip install ${pins}`);
});

test('an old Python is as good as none', async () => {
  python('bin/python3', COMPLETE, false);
  await expect(find()).rejects.toThrow('Python 3.11 or later, but there is none on the PATH');
});

test('an installation that fails says why, and leaves nothing', async () => {
  python('bin/python3', {});
  await expect(find()).rejects.toThrow(/python -m venv failed[^]*No module named venv/);
  expect(readdirSync(join(folder, 'cache/tws-tester'))).toEqual([]);
});

test("a failed query is cut down to the job's stack, or to Spark's reason", () => {
  const stack = 'RangeError: no\n    at check (job.ts:3:9)';
  expect(failureText(`Traceback:\n  File "x"\ntws_job._node.JobError: ${stack}\n\n\tat org.apache.X`)).toBe(
    `The job failed on Spark.\n${stack}`,
  );
  expect(failureText('[STREAM_FAILED] No space\n\tat org.apache.X\n=== Streaming Query ===\nPlan')).toBe(
    'The query failed on Spark.\n[STREAM_FAILED] No space',
  );
});
