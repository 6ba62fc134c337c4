// A Kafka of one node on loopback, from Apache's jars, and its console tools as clients.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { dirname, join } from 'node:path';
import { freePorts, type Program, type Programs } from '../processes.js';
import { PYTHON, SPARK_DIR } from '../python.js';

const JAVA = process.env.JAVA_HOME ? join(process.env.JAVA_HOME, 'bin/java') : 'java';
// They have little to do, so a quick start counts for more than a fast run.
const JAVA_FLAGS = ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC', '-XX:-UsePerfData', '-Xmx512m'];

const settingsFor = (folder: string, server: string, controller: string) => `
process.roles=broker,controller
node.id=1
listeners=PLAINTEXT://${server},CONTROLLER://${controller}
controller.listener.names=CONTROLLER
controller.quorum.voters=1@${controller}
log.dirs=${join(folder, 'topics')}
num.partitions=2
offsets.topic.num.partitions=1
offsets.topic.replication.factor=1
group.initial.rebalance.delay.ms=0
`;

/** The class path of Kafka. PySpark brings Ivy, which fetches the jars from Maven. */
export async function fetchKafka(programs: Programs): Promise<string> {
  const findHome = [PYTHON, join(dirname(PYTHON), 'find_spark_home.py')];
  const home = (await programs.start('Python', findHome).finish()).trim();
  const file = join(programs.folder, 'class-path.txt');
  const ivy = [JAVA, ...JAVA_FLAGS, '-cp', join(home, 'jars/*'), 'org.apache.ivy.Main'];
  await programs
    .start('Ivy', [...ivy, '-ivy', join(SPARK_DIR, 'kafka/ivy.xml'), '-cachepath', file])
    .finish();
  return readFileSync(file, 'utf8').trim();
}

/** A topic is made when it is first named. */
export class Broker {
  private constructor(
    private readonly programs: Programs,
    private readonly classPath: string,
    readonly address: string,
  ) {}

  static async start(programs: Programs, classPath: string): Promise<Broker> {
    const [port, controllerPort] = await freePorts(2);
    const broker = new Broker(programs, classPath, `127.0.0.1:${port}`);
    const file = join(programs.folder, 'kafka.properties');
    writeFileSync(file, settingsFor(programs.folder, broker.address, `127.0.0.1:${controllerPort}`));
    const id = randomBytes(16).toString('base64url');
    await broker.java('kafka.tools.StorageTool', 'format', `--cluster-id=${id}`, '--config', file).finish();
    await broker.java('kafka.Kafka', file).until('listen', () => isListening(port));
    return broker;
  }

  /** Sends each message once the one before it is stored, so that no partition runs ahead of another. */
  async send(topic: string, messages: { key: string; value: string }[]): Promise<void> {
    const lines = messages.map(({ key, value }) => `${key}\t${value}\n`).join('');
    const flags = ['--sync', '--timeout', '5', '--reader-property', 'parse.key=true'];
    await this.tool('ConsoleProducer', topic, ...flags).finish(lines);
  }

  /** Its output has a line for each message of the topic so far. */
  follow(topic: string): Program {
    return this.tool('consumer.ConsoleConsumer', topic, '--from-beginning');
  }

  async count(topic: string): Promise<number> {
    const ends = (await this.tool('GetOffsetShell', topic).finish()).match(/\d+$/gm) ?? [];
    return ends.reduce((sum, end) => sum + Number(end), 0);
  }

  private tool(name: string, topic: string, ...args: string[]): Program {
    const place = ['--bootstrap-server', this.address, '--topic', topic];
    return this.java(`org.apache.kafka.tools.${name}`, ...place, ...args);
  }

  private java(main: string, ...args: string[]): Program {
    const flags = [...JAVA_FLAGS, '-Dorg.slf4j.simpleLogger.defaultLogLevel=warn', '-cp', this.classPath];
    return this.programs.start(main, [JAVA, ...flags, main, ...args]);
  }
}

function isListening(port: number): Promise<boolean> {
  const socket = connect(port, '127.0.0.1');
  return once(socket, 'connect')
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}
