// npm run kafka: runs examples/kafka between two topics, through a kill of its driver, and checks the result.
import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { StreamTester } from 'tws-tester';
import job from '../../../examples/kafka/job.js';
import { checkJava } from '../../../src/bridge/environment.js';
import { Programs } from '../processes.js';
import { ensureEnvironment, SPARK_DIR } from '../python.js';
import { Broker, fetchKafka } from './broker.js';
import { messagesOf, NEXT_DAY } from './messages.js';

const ROOT = join(SPARK_DIR, '../..');
const EXAMPLE = join(ROOT, 'examples/kafka');
const CONNECTOR = 'org.apache.spark:spark-sql-kafka-0-10_2.13:4.3.0';

const asText = ({ user, start, end, clicks }) =>
  JSON.stringify({ user, start: new Date(start), end: new Date(end), clicks });

async function play(programs: Programs): Promise<void> {
  const [first, second, third] = [messagesOf(0, 2), messagesOf(2, 4), [...messagesOf(4, 6), NEXT_DAY]];
  const tester = new StreamTester(job);
  const expected = [first, second, third].map((part) => tester.process(part.map(({ value }) => ({ value }))));

  console.log('Bundling examples/kafka/job.ts...');
  const cli = [process.execPath, '--import', 'tsx', 'src/cli/main.ts', 'bundle', join(EXAMPLE, 'job.ts')];
  await programs.start('bundle', [...cli, '--name=sessions_job', '--out', programs.folder], ROOT).finish();

  console.log("Fetching Kafka's jars from Maven, unless Ivy's cache has them (45 MB)...");
  const classPath = await fetchKafka(programs);
  console.log('Starting a broker...');
  const broker = await Broker.start(programs, classPath);
  const reader = broker.follow('sessions');
  const lines = () => reader.output.split('\n').slice(0, -1);
  const sessions = () => new Set(lines().map((line) => asText(JSON.parse(line))));
  const submit = () =>
    programs.submit('The driver', { 'spark.sql.shuffle.partitions': 2 }, [
      ...['--packages', CONNECTOR, '--py-files', 'sessions_job.zip'],
      ...[join(EXAMPLE, 'main.py'), broker.address, 'checkpoint'],
    ]);

  console.log(`Sending ${first.length} messages to the topic clicks, at ${broker.address}...`);
  await broker.send('clicks', first);
  console.log('Starting examples/kafka/main.py on Spark, which fetches its Kafka connector too (60 MB)...');
  let driver = submit();
  await driver.until('write the first sessions', () => sessions().size >= expected[0].length);
  console.log(`The topic sessions has ${sessions().size} messages, such as\n  ${lines()[0]}`);

  console.log(`Sending ${second.length} more. At the next session, the driver gets SIGKILL...`);
  await Promise.all([
    broker.send('clicks', second),
    driver.until('write more', () => sessions().size > expected[0].length).then(() => driver.stop('SIGKILL')),
  ]);
  const [begun, committed] = ['offsets', 'commits'].map((log) => lastBatchIn(programs.folder, log));
  console.log(`It was killed ${begun > committed ? 'in the middle of' : 'just after'} batch ${begun}.`);

  console.log(`Sending the last ${third.length} while it is down, and starting it from its checkpoint...`);
  await broker.send('clicks', third);
  driver = submit();
  await driver.until('write all sessions', () => sessions().size >= expected.flat().length);
  await driver.stop();
  const total = await broker.count('sessions');
  await reader.until('read the whole topic', () => lines().length >= total);

  assert.deepEqual([...sessions()].sort(), expected.flat().map(asText).sort());
  const clicks = [...sessions()].reduce((sum, text) => sum + JSON.parse(text).clicks, 0);
  console.log(
    `Nothing was lost: the topic has just the ${sessions().size} sessions that the tester gives, with ${clicks} clicks.\n` +
      `Of its ${total} messages, ${total - sessions().size} are repeats, since Kafka's sink delivers at least once.`,
  );
}

function lastBatchIn(folder: string, log: string): number {
  const names = readdirSync(join(folder, 'checkpoint', log));
  return Math.max(...names.map(Number).filter(Number.isInteger));
}

await checkJava();
ensureEnvironment();
const programs = new Programs('tws-kafka-');
const interrupted = new Promise<never>((_, reject) => {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'])
    process.on(signal, () => reject(new Error('Interrupted.')));
});
try {
  await Promise.race([play(programs), interrupted]);
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
} finally {
  console.log(`Stopping everything, and removing ${programs.folder}...`);
  await programs.close();
}
