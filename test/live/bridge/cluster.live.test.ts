// A bundle, submitted to a standalone cluster on loopback: two executors, each with two tasks side by side.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { Programs } from '../processes.js';
import { ensureEnvironment, PYTHON, SPARK_DIR } from '../python.js';
import { HOSTS } from './hosts.js';
import { bundleJob, survivors } from './live-support.js';

const programs = new Programs('tws-cluster-');
const { folder } = programs;
const PATIENCE = { timeout: 60_000, interval: 200 };

const SETTINGS = {
  'spark.driver.bindAddress': '127.0.0.1',
  // For two cores. Node inherits the limit that this puts on its worker.
  'spark.executor.cores': 2,
  'spark.executor.pyspark.memory': '3g',
  'spark.sql.shuffle.partitions': 4,
  'spark.sql.streaming.noDataMicroBatches.enabled': false,
  'spark.sql.streaming.stateStore.providerClass':
    'org.apache.spark.sql.execution.streaming.state.RocksDBStateStoreProvider',
};

async function startCluster() {
  const settings = join(folder, 'daemons.conf');
  writeFileSync(settings, `spark.master.rest.enabled false\nspark.local.dir ${join(folder, 'scratch')}\n`);
  const onLoopback = ['-h', '127.0.0.1', '-p', '0', '--webui-port', '0', '--properties-file', settings];
  const daemon = (name, ...args) =>
    programs.start(name, [
      join(dirname(PYTHON), 'spark-class'),
      `org.apache.spark.deploy.${name}`,
      ...onLoopback,
      ...args,
    ]);
  const master = daemon('master.Master');
  await master.until('start', () => master.log.includes('New state: ALIVE'));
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
  await worker.until('register', () => worker.log.includes('Successfully registered'));
  return url;
}

afterAll(() => programs.close());

/** The executor is the nearest JVM above a Node child. */
function executorOf(pid) {
  const [parent, command] = String(execFileSync('ps', ['-o', 'ppid=,args=', '-p', pid]))
    .trim()
    .split(/ +(.*)/);
  return command.includes('CoarseGrainedExecutorBackend') ? Number(pid) : executorOf(parent);
}

let submit;
beforeAll(async () => {
  ensureEnvironment();
  const settings = { ...SETTINGS, 'spark.master': await startCluster() };
  const files = [
    '--py-files',
    await bundleJob('stuck', join(folder, 'bundles')),
    join(SPARK_DIR, 'bridge/submitted.py'),
  ];
  submit = (...args) => programs.submit('The driver', settings, [...files, ...args]);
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

    const first = submit(own, host);
    for (const [marks, kill] of [
      [forExecutor, (node) => process.kill(executorOf(node), 'SIGKILL')],
      [forDriver, () => first.stop('SIGKILL')],
    ]) {
      await first.until('reach the row that hangs', () => existsSync(join(marks, 'reached')));
      const [node, ...others] = survivors(marks);
      expect(others).toEqual([]);
      await kill(node);
      await expect.poll(() => survivors(marks), PATIENCE).not.toContain(node);
    }
    expect(new Set(first.log.match(/(?<=Finished task.*\(executor )\d+/g)).size).toBeGreaterThan(1);

    await submit(own, host).finish();
    const rows = readFileSync(join(own, 'result.jsonl'), 'utf8')
      .split('\n')
      .map((line) => JSON.parse(line));
    const expected = keys.flatMap((k) => (k === 'b' ? [1, 3, 5] : [1, 2, 3]).map((count) => k + count));
    expect(rows.map(({ k, count }) => k + count).sort()).toEqual(expected);
    await expect.poll(() => [forExecutor, forDriver].flatMap(survivors), PATIENCE).toEqual([]);
  },
  900_000,
);
