import { usageError } from '../command-error.js';
import { withSpark } from '../engines/spark-engine.js';
import { batchesOf } from '../../ingest/batches.js';
import { openRows, type RowSettings } from '../input/open-rows.js';
import { ByteSource } from '../input/byte-source.js';
import { checkEncoding } from '../input/encodings.js';
import type { Io } from '../io.js';
import { loadJob, type LoadedJob } from '../load-job.js';
import type { RunOptions } from '../options.js';
import { createPrinter } from '../output/printers.js';
import { Status } from '../output/status.js';
import { Summary } from '../output/summary.js';
import { writeData } from '../output/write-data.js';
import { replay, type Channels } from '../replay.js';
import { zoneOfFlag } from '../zone-flag.js';
import { runInTester } from './run-in-tester.js';

const NOT_ON_SPARK = {
  checkpoint: '--checkpoint saves the state of the tester',
  timeline: '--timeline shows what happened in the tester',
  stateEncoding: '--state-encoding is a setting of the tester',
  processingTimeColumn: "--processing-time-column sets the tester's clock, and Spark's cannot be set",
} as const;

export async function run(
  jobPath: string,
  input: string | undefined,
  options: RunOptions,
  io: Io,
): Promise<void> {
  checkEngineFlags(options);
  await checkEncoding(options.encoding);
  const zone = zoneOfFlag(options.timeZone);
  const job = await loadJob(jobPath);
  const { spec } = job;
  const source = await ByteSource.open(input, io);
  const status = new Status(io.stderr);
  const summary = new Summary(spec.watermark?.column);
  const printer = createPrinter(options.format, spec.outputType, zone);
  const channels = { source, stdout: io.stdout, printer, status, summary };
  const settings = { spec, options, zone, note: status.note };
  try {
    const closingLines = await (options.engine === 'spark' ? runOnSpark : runInTester)(
      job,
      settings,
      channels,
    );
    if (summary.outputRows === 0) await writeData(io.stdout, printer.empty);
    for (const line of [...summary.lines(), ...closingLines]) status.say(line);
  } finally {
    status.clear();
    await source.close();
  }
}

function checkEngineFlags(options: RunOptions): void {
  if (options.engine !== 'spark') {
    if (options.python !== undefined) throw usageError('--python is only for Spark. Add --engine spark.');
    return;
  }
  for (const [option, purpose] of Object.entries(NOT_ON_SPARK)) {
    if (options[option as keyof typeof NOT_ON_SPARK] !== undefined)
      throw usageError(`${purpose}, so it does not go with --engine spark. Leave out one of them.`);
  }
}

async function runOnSpark(
  { jobPath, spec }: LoadedJob,
  settings: RowSettings,
  channels: Channels,
): Promise<string[]> {
  const rows = await openRows(channels.source, settings);
  if (!rows) return [];
  const { options, zone, note } = settings;
  const { partitions = 1, python, batchSize } = options;
  await withSpark(
    { jobPath, spec, inputType: rows.type, partitions, timeZone: zone.name, python, note },
    (engine) => replay(batchesOf(rows.reader, batchSize, 0, note), engine, channels),
  );
  return [];
}
