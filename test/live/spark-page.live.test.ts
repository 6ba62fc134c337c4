// Follows docs/guides/spark.md to the letter, from the installed package.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { onTestFinished, test, vi } from 'vitest';
import { ensureEnvironment, PYTHON } from './python.js';
import { runConsoleBlocks, writeFilesOf } from '../package/doc-pages.js';
import { pack, run, write } from '../package/project.js';

test('run --engine spark, bundle and spark-submit print what the page says', () => {
  ensureEnvironment();
  const project = mkdtempSync(join(tmpdir(), 'tws-spark-page-'));
  onTestFinished(() => rmSync(project, { recursive: true }));
  write(project, 'package.json', '{}');
  run(project, 'npm', 'install', pack(project));
  writeFilesOf('docs/guides/spark.md', project);

  write(project, 'conf/spark-defaults.conf', 'spark.driver.host 127.0.0.1\nspark.ui.enabled false\n');
  vi.stubEnv('SPARK_CONF_DIR', join(project, 'conf'));
  vi.stubEnv('SPARK_LOCAL_IP', '127.0.0.1');
  vi.stubEnv('PATH', dirname(PYTHON) + delimiter + process.env.PATH);
  runConsoleBlocks('docs/guides/spark.md', project);
});
