// Servers and drivers that a test or an example starts, and must not leave behind.
import { spawn, spawnSync, type ChildProcessWithoutNullStreams, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { PYTHON } from './python.js';

const PATIENCE_MS = 300_000;

export async function freePorts(count: number): Promise<number[]> {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

/** The parent of each running process. One that only waits to be reaped has ended. */
function parents(): Map<number, number> {
  const lines = spawnSync('ps', ['-A', '-o', 'pid=,ppid=,stat='], { encoding: 'utf8' }).stdout.trim();
  const rows = lines.split('\n').map((line) => line.trim().split(/\s+/));
  return new Map(rows.filter((row) => !row[2].startsWith('Z')).map(([pid, parent]) => [+pid, +parent]));
}

export function descendantsOf(pid: number): number[] {
  const [all, family] = [[...parents()], [pid]];
  for (const member of family) family.push(...all.flatMap(([id, parent]) => (parent === member ? id : [])));
  return family.slice(1);
}

export function stillRunning(pids: Iterable<number>): number[] {
  const running = parents();
  return [...pids].filter((pid) => running.has(pid));
}

/** A program in a process group of its own. */
export class Program {
  /** Its standard output. */
  output = '';
  /** Both of its streams. */
  log = '';
  hasEnded = false;
  private readonly child: ChildProcessWithoutNullStreams;

  constructor(
    readonly name: string,
    [command, ...args]: string[],
    options: SpawnOptions = {},
  ) {
    this.child = spawn(command, args, { ...options, stdio: 'pipe', detached: true });
    this.child.stdout.setEncoding('utf8').on('data', (text) => (this.output += text));
    for (const stream of [this.child.stdout, this.child.stderr])
      stream.on('data', (text) => (this.log += text));
    for (const emitter of [this.child, this.child.stdin]) emitter.on('error', (error) => (this.log += error));
    this.child.on('close', () => (this.hasEnded = true));
  }

  get pid(): number {
    return this.child.pid;
  }

  /** Gives it `input`, and returns its output once it has ended well. */
  async finish(input = ''): Promise<string> {
    this.child.stdin.end(input);
    while (!this.hasEnded) await sleep(20);
    if (this.child.exitCode !== 0) throw this.failure('failed');
    return this.output;
  }

  /** Waits for something that needs this program, and so fails if the program ends first. */
  async until(goal: string, isDone: () => unknown): Promise<void> {
    const deadline = performance.now() + PATIENCE_MS;
    while (!(await isDone())) {
      if (this.hasEnded) throw this.failure(`ended, and did not ${goal}`);
      if (performance.now() > deadline) throw this.failure(`did not ${goal} in time`);
      await sleep(20);
    }
  }

  /** Signals its group, and waits until all that it started has ended too, in that group or not. */
  async stop(signal: NodeJS.Signals = 'SIGTERM'): Promise<void> {
    const { pid, exitCode, signalCode } = this.child;
    if (!pid || exitCode !== null || signalCode) return;
    const family = [pid, ...descendantsOf(pid)];
    process.kill(-pid, signal);
    for (let tries = 0; tries < 300 && stillRunning(family).length > 0; tries++) await sleep(200);
    const left = stillRunning(family);
    for (const each of left) process.kill(each, 'SIGKILL');
    if (left.length > 0) throw this.failure(`left ${left.length} processes running after ${signal}`);
  }

  private failure(what: string): Error {
    return new Error(`${this.name} ${what}. The last that it printed:\n${this.log.slice(-4000)}`);
  }
}

/** Programs that work in one temporary folder, and end with it. */
export class Programs {
  readonly folder: string;
  private readonly started: Program[] = [];
  private isClosed = false;

  constructor(prefix: string) {
    this.folder = mkdtempSync(join(tmpdir(), prefix));
  }

  start(name: string, command: string[], cwd = this.folder): Program {
    if (this.isClosed) throw new Error(`It is too late to start ${name}.`);
    // These could pair the pinned PySpark with another Spark.
    const { SPARK_HOME, SPARK_REMOTE, PYSPARK_PYTHON, ...inherited } = process.env;
    const PATH = [dirname(PYTHON), dirname(process.execPath), process.env.PATH].join(delimiter);
    const env = { ...inherited, PATH, SPARK_LOCAL_IP: '127.0.0.1', TZ: 'UTC' };
    this.started.push(new Program(name, command, { cwd, env }));
    return this.started.at(-1);
  }

  /** spark-submit, on loopback. Its temporary files are in the folder, since a killed Spark leaves them. */
  submit(name: string, settings: Record<string, unknown>, args: string[]): Program {
    const all = {
      'spark.master': 'local[2]',
      'spark.driver.host': '127.0.0.1',
      'spark.driver.extraJavaOptions': `"-Djava.io.tmpdir=${this.folder}" -XX:-UsePerfData`,
      'spark.ui.enabled': false,
      ...settings,
    };
    const flags = Object.entries(all).flatMap((setting) => ['--conf', setting.join('=')]);
    return this.start(name, [join(dirname(PYTHON), 'spark-submit'), ...flags, ...args]);
  }

  /** Stops the latest first, so that a server outlives its clients. */
  async close(): Promise<void> {
    this.isClosed = true;
    const failures: unknown[] = [];
    for (const program of this.started.toReversed())
      await program.stop().catch((error) => failures.push(error));
    rmSync(this.folder, { recursive: true, maxRetries: 5 });
    if (failures.length > 0) throw failures[0];
  }
}
