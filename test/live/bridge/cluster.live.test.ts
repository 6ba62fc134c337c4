// A bundle, submitted to a standalone cluster on loopback: two executors, each with two tasks side by side.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { ensureEnvironment, PYTHON, SPARK_DIR } from '../python.js';
import { HOSTS } from './hosts.js';
import { bundleJob, survivors } from './live-support.js';

const folder = mkdtempSync(join(tmpdir(), 'tws-cluster-'));
const started = [];
const PATIENCE = { timeout: 400_000, interval: 200 };

const SETTINGS = {
  'spark.driver.host': '127.0.0.1',
  'spark.driver.bindAddress': '127.0.0.1',
  'spark.ui.enabled': false,
  // For two cores. Node inherits the limit that this puts on its worker.
  'spark.executor.cores': 2,
  'spark.executor.pyspark.memory': '3g',
  'spark.sql.shuffle.partitions': 4,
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
    '4',
    '--memory',
    '12g',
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

/** The executor is the nearest JVM above a Node child. */
function executorOf(pid) {
  const [parent, command] = String(execFileSync('ps', ['-o', 'ppid=,args=', '-p', pid]))
    .trim()
    .split(/ +(.*)/);
  return command.includes('CoarseGrainedExecutorBackend') ? Number(pid) : executorOf(parent);
}

let common;
beforeAll(async () => {
  ensureEnvironment();
  common = [
    ...['--master', await startCluster(), '--py-files', await bundleJob('stuck', join(folder, 'bundles'))],
    ...Object.entries(SETTINGS).flatMap((setting) => ['--conf', setting.join('=')]),
    join(SPARK_DIR, 'bridge/submitted.py'),
  ];
});

test.each(HOSTS)(
  'on the %s host, killing an executor and then the driver leaves no Node behind, and each row counts once',
  async (host) => {
    const own = join(folder, host);
    const [input, forExecutor, forDriver] = ['input', 'executor', 'driver'].map((name) => join(own, name));
    for (const each of [input, forExecutor, forDriver]) mkdirSync(each, { recursive: true });
    const keys = [...'abcdefgh'];
    const everyKey = keys.map((k) => ({ k }));
    // The job hangs the first time that it meets a row with a folder.
    const batches = [
      everyKey,
      [...everyKey, { k: 'b', folder: forExecutor }],
      [...everyKey, { k: 'b', folder: forDriver }],
    ];
    batches.forEach((rows, index) => {
      const file = join(input, `${index}.json`);
      writeFileSync(file, rows.map((row) => JSON.stringify(row)).join('\n'));
      utimesSync(file, index + 1, index + 1);
    });

    const first = start('spark-submit', ...common, own, host);
    for (const [marks, kill] of [
      [forExecutor, (node) => process.kill(executorOf(node), 'SIGKILL')],
      [forDriver, () => first.kill('SIGKILL')],
    ]) {
      await expect.poll(() => existsSync(join(marks, 'reached')) || first.log, PATIENCE).toBe(true);
      const [node, ...others] = survivors(marks);
      expect(others).toEqual([]);
      kill(node);
      await expect.poll(() => survivors(marks), PATIENCE).not.toContain(node);
    }
    expect(new Set(first.log.match(/(?<=Finished task.*\(executor )\d+/g)).size).toBeGreaterThan(1);

    const second = start('spark-submit', ...common, own, host);
    expect((await second.ended)[0], second.log.slice(-3000)).toBe(0);
    const rows = readFileSync(join(own, 'result.jsonl'), 'utf8')
      .split('\n')
      .map((line) => JSON.parse(line));
    const expected = keys.flatMap((k) => (k === 'b' ? [1, 3, 5] : [1, 2, 3]).map((count) => k + count));
    expect(rows.map(({ k, count }) => k + count).sort()).toEqual(expected);
    await expect.poll(() => [forExecutor, forDriver].flatMap(survivors), PATIENCE).toEqual([]);
  },
  900_000,
);
