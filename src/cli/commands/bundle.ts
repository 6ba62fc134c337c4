import { relative } from 'node:path';
import { planOf } from '../../job/job.js';
import { sourcesOf } from '../../job/plan.js';
import { codeOf, reasonOf, usageError } from '../command-error.js';
import { jobFailure } from '../failure.js';
import type { Io } from '../io.js';
import { loadJob } from '../load-job.js';
import type { BundleOptions } from '../options.js';

const ROCKSDB_STORE =
  'spark.sql.streaming.stateStore.providerClass=org.apache.spark.sql.execution.streaming.state.RocksDBStateStoreProvider';

export async function bundle(given: string, options: BundleOptions, io: Io): Promise<void> {
  const { jobPath, job } = await loadJob(given);
  const { writeBundle } = await import('../../bridge/bundle.js');
  const { name, folder, zip, hasProcessor, warnings } = await writeBundle({
    jobPath,
    job,
    outDir: options.out,
    name: options.name,
  }).catch((error: unknown) => {
    throw /^E[A-Z]+$/.test(codeOf(error) ?? '')
      ? usageError(`Cannot write to ${options.out}: ${reasonOf(error)}. Give another --out.`)
      : jobFailure('while it was bundled', error);
  });
  for (const warning of warnings) io.stderr.write(`${warning}\n`);
  const sources = sourcesOf(planOf(job).root).map((source) => `"${source.name}": ...`);
  const call =
    sources.length > 1
      ? `apply({${sources.join(', ')}}, host="jvm")  # a streaming DataFrame for each source`
      : 'apply(events, host="jvm")  # events is a streaming DataFrame';
  io.stderr.write(
    `Wrote ${shown(folder)} and ${shown(zip)}. In your main.py:\n\n` +
      `  import ${name}\n` +
      `  result = ${name}.${call}\n` +
      `  writer = result.writeStream.outputMode(${name}.OUTPUT_MODE)\n\n` +
      'Then, with Node on every executor:\n\n' +
      `  spark-submit ${hasProcessor ? `--conf ${ROCKSDB_STORE} ` : ''}--py-files ${shown(zip)} main.py\n`,
  );
}

/** As a shell in the working folder takes it. */
function shown(path: string): string {
  const near = relative('.', path);
  const text = near.startsWith('..') ? path : near;
  return /^[\w./\\:-]+$/.test(text) ? text : `"${text}"`;
}
