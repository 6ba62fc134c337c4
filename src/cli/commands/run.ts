import { batchesOf } from '../../ingest/batches.js';
import { lineColumnOf } from '../../ingest/open-rows.js';
import { usageError } from '../command-error.js';
import { withSpark } from '../engines/spark-engine.js';
import { checkEncoding } from '../input/encodings.js';
import { Interrupted } from '../interruption.js';
import type { Io } from '../io.js';
import { loadJob } from '../load-job.js';
import type { RunOptions } from '../options.js';
import { amount } from '../output/summary.js';
import { OutputClosed, writeData } from '../output/write-data.js';
import { replay } from '../replay.js';
import { RunContext } from '../run-context.js';
import { zoneOfFlag } from '../zone-flag.js';
import { runInTester } from './run-in-tester.js';

const NOT_ON_SPARK = {
  checkpoint: '--checkpoint saves the state of the tester',
  timeline: '--timeline shows what happened in the tester',
  stateEncoding: '--state-encoding is a setting of the tester',
  processingTimeColumn: "--processing-time-column sets the tester's clock, and Spark's cannot be set",
  backlog: '--backlog decides when the tester runs a batch',
  drain: "--drain moves the tester's clocks, and Spark's cannot be moved",
} as const;

export async function run(
  jobPath: string,
  paths: readonly string[],
  options: RunOptions,
  io: Io,
): Promise<void> {
  checkFlags(options);
  await checkEncoding(options.encoding);
  const zone = zoneOfFlag(options.timeZone);
  const job = await loadJob(jobPath);
  if (options.wholeLines && job.sources.every((source) => lineColumnOf(source, options) === undefined))
    throw usageError(
      "--whole-lines needs a source of one string column, such as readStream('value string').",
    );
  const context = new RunContext(job, options, zone, io);
  const { status, summary, printer } = context;
  try {
    await (options.engine === 'spark' ? runOnSpark : runInTester)(paths, context);
    if (summary.outputRows === 0) await writeData(io.stdout, printer.empty);
    for (const line of summary.lines()) status.say(line);
  } catch (error) {
    if (error instanceof Interrupted) reportInterruption(context);
    if (error instanceof OutputClosed) {
      const left = options.checkpoint === undefined ? 'run' : 'run or saved';
      status.note(
        `The reader of the output has stopped, so the run ends after ${amount(summary.inputRows, 'row')}. Not all was ${left}.`,
      );
    }
    throw error;
  } finally {
    context.close();
  }
}

function reportInterruption({ status, summary }: RunContext): void {
  status.note('The run was interrupted, so the rest of the input was not run.');
  for (const line of summary.lines()) status.say(line);
}

function checkFlags(options: RunOptions): void {
  if (options.escape !== undefined && options.escape === options.delimiter)
    throw usageError('--escape and --delimiter are the same character. Give two different ones.');
  if (options.engine !== 'spark') {
    if (options.python !== undefined) throw usageError('--python is only for Spark. Add --engine spark.');
    return;
  }
  for (const [option, purpose] of Object.entries(NOT_ON_SPARK)) {
    if (options[option as keyof typeof NOT_ON_SPARK] !== undefined)
      throw usageError(`${purpose}, so it does not go with --engine spark. Leave out one of them.`);
  }
}

async function runOnSpark(paths: readonly string[], context: RunContext): Promise<void> {
  const { options, zone, notes, status } = context;
  const { rows, types: inputTypes } = await context.openRows(context.listSources(paths));
  if (!(await rows.peek())) return;
  const { jobPath, job } = context.job;
  const { partitions = 1, python, batchSize } = options;
  await withSpark(
    { jobPath, job, inputTypes, partitions, timeZone: zone.name, python, note: status.note },
    (engine) => replay(batchesOf(rows, batchSize, 0, notes), engine, context),
    () => reportInterruption(context),
  );
}
