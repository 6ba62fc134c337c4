import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { writeBundle } from '../../../src/bridge/bundle.js';
import { jobOf } from '../../conformance/job-of.js';
import { askSpark, SPARK_DIR } from '../python.js';
import { runOf } from '../../conformance/scenario.js';
import { withPythonNames } from './hosts.js';

/** Plays queries on Spark as a bundle, where askSpark plays them in Python. */
export async function askBridge(queries, host: string) {
  const outDir = mkdtempSync(join(tmpdir(), 'tws-bridge-'));
  try {
    const job = jobOf(runOf({}), () => {});
    // The job is loaded once as it is bundled, and needs a run to play even then.
    writeFileSync(join(outDir, 'run.json'), JSON.stringify(runOf({})));
    process.env.MAILBOX = outDir;
    const { zip } = await writeBundle({ jobPath: join(SPARK_DIR, 'bridge/scenario-job.ts'), job, outDir });
    const questions = queries.map((query) => ({
      ...query,
      runs: query.runs.map((run) => ({ ...run, host })),
    }));
    return withPythonNames(await askSpark('bridged', questions, [zip]));
  } finally {
    rmSync(outDir, { recursive: true });
  }
}
