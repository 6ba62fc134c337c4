// The compiler's own warnings are the linter. It is the one that PySpark ships, as in a bundle.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ensureEnvironment, PYTHON, SPARK_DIR } from './python.js';

ensureEnvironment();
const FIND_JARS = 'import importlib.util as u; print(u.find_spec("pyspark").submodule_search_locations[0])';
const jars = join(execFileSync(PYTHON, ['-c', FIND_JARS], { encoding: 'utf8' }).trim(), 'jars/*');
const sources = ['../../src/bridge/python/tws_job/scala', 'oracle/scala_sources'].flatMap((folder) =>
  readdirSync(join(SPARK_DIR, folder)).map((file) => join(SPARK_DIR, folder, file)),
);
const classes = mkdtempSync(join(tmpdir(), 'tws-scala-'));
try {
  const flags = ['-usejavacp', '-Xlint', '-feature', '-Werror', '-d', classes];
  execFileSync(
    'java',
    ['-XX:TieredStopAtLevel=1', '-cp', jars, 'scala.tools.nsc.Main', ...flags, ...sources],
    { stdio: 'inherit' },
  );
} finally {
  rmSync(classes, { recursive: true });
}
