// Bundles under Spark Connect. The client has no JVM.
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { freePorts, Programs } from '../processes.js';
import { ensureEnvironment, pythonWith, SPARK_DIR } from '../python.js';
import { askJobs } from './live-support.js';
import { ITS_STACK, PROCESSORS, testAgainstTester, THROWING, WITHOUT_PROCESSORS } from './portable-cases.js';

const programs = new Programs('tws-connect-');

/** In a streaming query, Spark looks for a client's artifact among the server's own files. So it needs both. */
async function startServer(bundles) {
  ensureEnvironment();
  const [port] = await freePorts(1);
  const settings = {
    'spark.connect.grpc.binding.address': '127.0.0.1',
    'spark.connect.grpc.binding.port': port,
    'spark.sql.shuffle.partitions': 1,
    'spark.sql.streaming.stateStore.providerClass':
      'org.apache.spark.sql.execution.streaming.state.RocksDBStateStoreProvider',
  };
  const main = 'org.apache.spark.sql.connect.service.SparkConnectServer';
  const server = programs.submit('The server', settings, ['--class', main, '--files', bundles.join()]);
  await server.until('start', () => server.log.includes('Spark Connect server started'));
  return `sc://127.0.0.1:${port}`;
}

async function askAsClient(_topic, questions, bundles) {
  const python = pythonWith('pyspark-client==4.3.0');
  const url = await startServer(bundles.filter((zip) => !zip.endsWith('noisy.zip')));
  const command = [python, '-m', 'oracle.connected', url, ...bundles];
  return JSON.parse(await programs.start('The client', command, SPARK_DIR).finish(JSON.stringify(questions)));
}

const SAME_AS_TESTER = { ...PROCESSORS, ...WITHOUT_PROCESSORS };

const OTHERS = {
  throwing: THROWING,
  noisy: THROWING,
  on_jvm: { ...THROWING, modules: ['throwing'], options: { host: 'jvm' } },
};

let results;
beforeAll(async () => {
  results = await askJobs({ ...SAME_AS_TESTER, ...OTHERS }, join(programs.folder, 'bundles'), askAsClient);
});

afterAll(() => programs.close());

testAgainstTester(SAME_AS_TESTER, (name) => results[name]);

test("a job's error reaches the client with its JavaScript stack", () => {
  expect(results.throwing.errors[0]).toMatch(ITS_STACK);
});

test('a bundle that only the client has added is not found, as the manual warns', () => {
  expect(results.noisy.errors[0]).toContain("No module named 'noisy'");
});

test('the JVM host is refused, and the error names the host to use', () => {
  expect(results.on_jvm.errors).toEqual([
    expect.stringMatching(/^ValueError: Spark Connect .* Use host="python"/),
  ]);
});
