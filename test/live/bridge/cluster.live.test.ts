// A bundle, submitted to a standalone master and worker on loopback.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { ensureEnvironment, PYTHON, SPARK_DIR } from '../python.js';
import { bundleJob, survivors } from './live-support.js';

const folder = mkdtempSync(join(tmpdir(), 'tws-cluster-'));
const started = [];
const PATIENCE = { timeout: 180_000, interval: 200 };

const SETTINGS = {
  'spark.driver.host': '127.0.0.1',
  'spark.driver.bindAddress': '127.0.0.1',
  'spark.ui.enabled': false,
  // For two cores. Node inherits the limit that this puts on its worker.
  'spark.executor.cores': 2,
  'spark.executor.pyspark.memory': '3g',
  'spark.sql.shuffle.partitions': 2,
  'spark.sql.streaming.noDataMicroBatches.enabled': false,
  'spark.sql.streaming.stateStore.providerClass':
    'org.apache.spark.sql.execution.streaming.state.RocksDBStateStoreProvider',
};

/** Starts one of Spark's scripts in a process group of its own. */
function start(script, ...args) {
  const child = spawn(join(dirname(PYTHON), script), args, {
    cwd: folder,
    detached: true,
    env: {
      ...process.env,
      PATH: [dirname(PYTHON), dirname(process.execPath), process.env.PATH].join(delimiter),
      PYSPARK_PYTHON: PYTHON,
      SPARK_LOCAL_IP: '127.0.0.1',
      SPARK_LOCAL_DIRS: join(folder, 'scratch'),
      SPARK_MASTER_OPTS: '-Dspark.master.rest.enabled=false',
    },
  });
  const running = {
    log: '',
    ended: once(child, 'exit'),
    kill: (signal) => child.exitCode === null && !child.signalCode && process.kill(-child.pid, signal),
  };
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (running.log += text));
  started.push(running);
  return running;
}

async function startCluster() {
  const daemon = (name, ...args) =>
    start(
      'spark-class',
      `org.apache.spark.deploy.${name}`,
      '-h',
      '127.0.0.1',
      '-p',
      '0',
      '--webui-port',
      '0',
      ...args,
    );
  const master = daemon('master.Master');
  await expect.poll(() => master.log, PATIENCE).toContain('New state: ALIVE');
  const [url] = /spark:\/\/127\.0\.0\.1:\d+/.exec(master.log);
  const worker = daemon(
    'worker.Worker',
    '--cores',
    '2',
    '--memory',
    '8g',
    '--work-dir',
    join(folder, 'work'),
    url,
  );
  await expect.poll(() => worker.log, PATIENCE).toContain('Successfully registered');
  return url;
}

afterAll(async () => {
  for (const running of started.reverse()) {
    running.kill('SIGTERM');
    await running.ended;
  }
  rmSync(folder, { recursive: true, maxRetries: 5 });
});

test('a driver that is killed in mid-batch leaves no Node behind, and its successor counts each row once', async () => {
  ensureEnvironment();
  mkdirSync(join(folder, 'input'));
  // The job hangs the first time that it meets the row with a folder.
  const batches = [
    [{ k: 'a' }, { k: 'b' }],
    [{ k: 'a' }, { k: 'b' }, { k: 'b', folder }],
    [{ k: 'a' }, { k: 'b' }, { k: 'c' }],
  ];
  batches.forEach((rows, index) => {
    const file = join(folder, 'input', `${index}.json`);
    writeFileSync(file, rows.map((row) => JSON.stringify(row)).join('\n'));
    utimesSync(file, index + 1, index + 1);
  });
  const args = [
    ...['--master', await startCluster(), '--py-files', await bundleJob('stuck', join(folder, 'bundles'))],
    ...Object.entries(SETTINGS).flatMap((setting) => ['--conf', setting.join('=')]),
    ...[join(SPARK_DIR, 'bridge/submitted.py'), folder],
  ];

  const first = start('spark-submit', ...args);
  await expect.poll(() => existsSync(join(folder, 'reached')) || first.log, PATIENCE).toBe(true);
  expect(survivors(folder)).toHaveLength(1);
  first.kill('SIGKILL');
  await expect.poll(() => survivors(folder), PATIENCE).toEqual([]);

  const second = start('spark-submit', ...args);
  expect((await second.ended)[0], second.log.slice(-3000)).toBe(0);
  const rows = readFileSync(join(folder, 'result.jsonl'), 'utf8')
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(rows.map(({ k, count }) => k + count).sort()).toEqual(['a1', 'a2', 'a3', 'b1', 'b3', 'b4', 'c1']);
  await expect.poll(() => survivors(folder), PATIENCE).toEqual([]);
});
