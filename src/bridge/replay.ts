import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { copyFile, mkdtemp, readFile, rm, truncate, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { planOf, type Job } from '../job/job.js';
import { nodesOf } from '../job/plan.js';
import { codecFor } from '../schema/codecs/codec-for.js';
import { explainMismatch } from '../schema/codecs/codec.js';
import type { StructType } from '../schema/types/data-type.js';
import { TwsError } from '../support/tws-error.js';
import { PYTHON_DIR, writeBundle } from './bundle.js';
import { checkJava, findPython } from './environment.js';
import { failureText, SparkLog } from './spark-log.js';
import { columnTypeOf } from './spark-type.js';
import { fromWire, toWire } from './wire.js';

export interface ReplayOptions {
  readonly jobPath: string;
  readonly job: Job;
  /** The columns of each source, by its name. */
  readonly inputTypes: ReadonlyMap<string | undefined, StructType>;
  readonly partitions: number;
  readonly timeZone: string;
  readonly python: string | undefined;
  /** Tells the user about a slow step, and passes on what the job prints. */
  readonly note: (message: string) => void;
}

export interface SparkBatch {
  readonly batchId: number;
  readonly rows: unknown[];
  readonly lateRowCount: number;
}

interface Answer {
  readonly batches?: (Omit<SparkBatch, 'rows'> & { rows: string[] })[];
  readonly error?: string;
}

const PATIENCE_MS = 5000;

// What the job prints goes to a file, apart from Spark's chatter.
const NODE_WITH_LOG = `#!/bin/sh
[ "$1" = --version ] || exec >>"$(dirname "$0")/job.log" 2>&1
exec "$TWS_NODE" "$@"
`;

/** A job on a local Spark that this process starts and ends. python/replay.py is the other end. */
export class SparkReplay {
  private readonly child: ChildProcess;
  private readonly ended: Promise<unknown>;
  private readonly answers: AsyncIterator<string>;
  private readonly log = new SparkLog();
  private fileCount = 0;

  private constructor(
    private readonly options: ReplayOptions,
    private readonly folder: string,
    python: string,
    zip: string,
  ) {
    const { job, inputTypes, partitions, timeZone } = options;
    const settings = {
      sources: Array.from(inputTypes, ([name, type]) => [name ?? null, columnTypeOf(type).jsonValue()]),
      usesProcessingTime: nodesOf(planOf(job).root).some(
        (node) => 'timeMode' in node && node.timeMode === 'ProcessingTime',
      ),
      node: join(folder, 'node'),
      zip,
      partitions,
      timeZone,
    };
    // SPARK_HOME could pair this PySpark with another version's JVM side.
    const { SPARK_HOME, SPARK_REMOTE, ...env } = process.env;
    this.child = spawn(python, ['replay.py', JSON.stringify(settings)], {
      cwd: folder,
      // Its own group, so that the JVM ends with it.
      detached: true,
      stdio: ['pipe', 'pipe', 'pipe', 'pipe'],
      env: {
        ...env,
        SPARK_LOCAL_IP: '127.0.0.1',
        PYSPARK_PYTHON: python,
        TWS_NODE: process.execPath,
      },
    });
    this.ended = once(this.child, 'close').catch(() => {});
    // If Spark has ended, the missing answer says so.
    this.child.stdin!.on('error', () => {});
    this.log.follow(this.child.stdout!, this.child.stderr!);
    this.answers = createInterface({ input: this.child.stdio[3] as Readable })[Symbol.asyncIterator]();
  }

  static async start(options: ReplayOptions): Promise<SparkReplay> {
    if (process.platform === 'win32')
      throw new TwsError('SPARK_SETUP', 'The Spark bridge needs Linux or macOS. On Windows, use WSL.');
    const folder = await mkdtemp(join(tmpdir(), 'tws-spark-'));
    let replay: SparkReplay | undefined;
    try {
      const { jobPath, job } = options;
      // Not in Spark's working folder, where Python would find it unaided.
      const outDir = join(folder, 'bundle');
      const { zip, hasProcessor } = await writeBundle({ jobPath, job, outDir, name: 'tws_job' });
      await copyFile(join(PYTHON_DIR, 'replay.py'), join(folder, 'replay.py'));
      await writeFile(join(folder, 'node'), NODE_WITH_LOG, { mode: 0o755 });
      await checkJava();
      const python = await findPython(options.python, hasProcessor, options.note);
      options.note(`Starting Spark with ${python}...`);
      replay = new SparkReplay(options, folder, python, zip);
      await replay.nextAnswer('SPARK_SETUP');
      return replay;
    } catch (error) {
      await (replay?.close() ?? rm(folder, { recursive: true, force: true }));
      throw error;
    }
  }

  /** One batch, of rows by the name of their source, and any no-data batch with which Spark follows it. */
  async process(rows: ReadonlyMap<string | undefined, readonly unknown[]>): Promise<SparkBatch[]> {
    const { inputTypes, job } = this.options;
    const outputType = planOf(job).root.shape.type!;
    const output = codecFor(outputType);
    const file = `${this.fileCount++}.txt`;
    try {
      const lines = [...inputTypes].flatMap(([name, type], index) => {
        const input = codecFor(type);
        return (rows.get(name) ?? []).map(
          (row) => `${index} ${JSON.stringify(toWire(type, input.encode(row)))}\n`,
        );
      });
      await writeFile(join(this.folder, file), lines.join(''));
    } catch (error) {
      throw explainMismatch('A row for Spark', error, 'the row');
    }
    this.child.stdin!.write(`${file}\n`);
    const { batches, error } = await this.nextAnswer('SPARK_JOB_FAILED');
    await this.passOnPrinted();
    if (!batches) throw new TwsError('SPARK_JOB_FAILED', failureText(error!));
    return batches.map((batch) => ({
      ...batch,
      rows: batch.rows.map((text) => output.decode(fromWire(outputType, JSON.parse(text)))),
    }));
  }

  async close(): Promise<void> {
    this.child.stdin!.end();
    const impatience = setTimeout(() => this.kill(), PATIENCE_MS);
    await this.ended;
    clearTimeout(impatience);
    await this.passOnPrinted();
    await rm(this.folder, { recursive: true, force: true, maxRetries: 5 });
  }

  private async passOnPrinted(): Promise<void> {
    const file = join(this.folder, 'job.log');
    const printed = await readFile(file, 'utf8').catch(() => '');
    if (!printed) return;
    this.options.note(printed.trimEnd());
    await truncate(file);
  }

  private kill(): void {
    try {
      process.kill(-this.child.pid!, 'SIGKILL');
    } catch {
      // It has just ended by itself.
    }
  }

  private async nextAnswer(condition: string): Promise<Answer> {
    const line = await this.answers.next();
    if (!line.done) return JSON.parse(line.value) as Answer;
    await this.close();
    throw new TwsError(condition, `Spark has stopped. The last that it printed:\n${this.log.tail}`);
  }
}
