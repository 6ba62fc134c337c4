// What `run --engine spark` drives, with a query of two sources.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { StreamTester } from 'tws-tester';
import { expect, onTestFinished, test } from 'vitest';
import { SparkReplay } from '../../../src/bridge/replay.js';
import { planOf } from '../../../src/job/job.js';
import { sourcesOf } from '../../../src/job/plan.js';
import { ensureEnvironment, SPARK_DIR } from '../python.js';
import { queries } from './live-queries.js';

test('the rows of several sources are one batch, and a no-data batch follows it', async () => {
  ensureEnvironment();
  const folder = mkdtempSync(join(tmpdir(), 'tws-replay-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const [job, jobPath] = [queries.two_sources, join(folder, 'job.ts')];
  const source = JSON.stringify(join(SPARK_DIR, 'bridge/live-queries.ts'));
  writeFileSync(jobPath, `import { queries } from ${source};\nexport default queries.two_sources;`);
  const inputTypes = new Map(sourcesOf(planOf(job).root).map(({ name, shape }) => [name, shape.type]));
  const replay = await SparkReplay.start({
    jobPath,
    job,
    inputTypes,
    partitions: 1,
    timeZone: 'UTC',
    note() {},
  });
  onTestFinished(() => replay.close());

  const sale = (n, minute) => ({ k: 'a b', n, ts: new Date(minute * 60_000) });
  const rows = { shop: [sale(1, 1), sale(2, 30)], web: [sale(0.5, 3), sale(8, 15)] };
  const window = { start: new Date(0), end: new Date(600_000) };
  const closed = [{ window, k: 'a b', total: 1.5 }];
  expect(new StreamTester(job).process(rows)).toEqual(closed);
  expect(await replay.process(new Map(Object.entries(rows)))).toEqual([
    { batchId: 0, rows: [], lateRowCount: 0 },
    { batchId: 1, rows: closed, lateRowCount: 0 },
  ]);
  expect(await replay.process(new Map([['web', [sale(1, 2)]]]))).toEqual([
    { batchId: 2, rows: [], lateRowCount: 1 },
  ]);
});
