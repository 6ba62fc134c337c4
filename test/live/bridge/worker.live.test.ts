// A bundle in a Python process that is set up like one of Spark's workers, or has an old version. No JVM is needed.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { ensureEnvironment, PYTHON } from '../python.js';
import { bundleJob } from './live-support.js';

const folder = mkdtempSync(join(tmpdir(), 'tws-worker-'));
let zip;
beforeAll(async () => {
  ensureEnvironment();
  zip = await bundleJob('typed', folder);
});
afterAll(() => rmSync(folder, { recursive: true }));

/** The last line that the program prints. */
function python(...lines) {
  const program = ['import sys, pyspark', 'sys.path.insert(1, sys.argv[1])', ...lines].join('\n');
  const { status, stdout, stderr } = spawnSync(PYTHON, ['-c', program, zip, process.execPath], {
    encoding: 'utf8',
  });
  return (status === 0 ? stdout : stderr).trim().split('\n').at(-1);
}

const startUnderCap = (megabytes) =>
  python(
    'from pyspark.worker_util import setup_memory_limits',
    'from typed._node import Node',
    `setup_memory_limits(${megabytes})`,
    'print(Node(sys.argv[2]).job["root"]["groupBy"])',
  );

// macOS does not enforce the limit.
test.runIf(process.platform === 'linux')(
  'Node runs under a memory cap, or the error names the setting',
  () => {
    expect(startUnderCap(1200)).toBe("['k']");
    expect(startUnderCap(400)).toMatch(/JobError: .*limited to 400 MB.*spark\.executor\.pyspark\.memory/);
  },
);

test.each([
  ['sys.version = "3.10.12 (main)"', 'A bundle needs Python 3.11 or later, but this is 3.10.12.'],
  ['pyspark.__version__ = "3.5.1"', 'A bundle needs PySpark 4.0 or later, but this is 3.5.1.'],
  ['pyspark.__version__ = "4.0.1"', 'A processor needs PySpark 4.1 or later, but this is 4.0.1.'],
])('with %s, the error names the version that is needed', (pretence, message) => {
  const stream = 'type("Frame", (), {"isStreaming": True})';
  expect(python(pretence, 'import typed', `typed.apply(${stream}, node=sys.argv[2])`)).toBe(
    `RuntimeError: ${message}`,
  );
});
