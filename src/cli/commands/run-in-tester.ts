import type { Sealed } from '../../engine/checkpoint/seal.js';
import { CheckpointFile } from '../checkpoint/checkpoint-file.js';
import { InputTracker } from '../checkpoint/input-tracker.js';
import { restoreSchema, saveSchema } from '../checkpoint/saved-schema.js';
import { Saver } from '../checkpoint/saver.js';
import { TesterEngine, TIMELINE_BATCHES } from '../engines/tester-engine.js';
import { batchesOf } from '../../ingest/batches.js';
import { openRows, type RowSettings } from '../input/open-rows.js';
import type { Note } from '../../ingest/notes.js';
import type { LoadedJob } from '../load-job.js';
import type { RunOptions } from '../options.js';
import { TimelineFile } from '../output/timeline-file.js';
import { replay, type Channels } from '../replay.js';

/** Gives the lines that end the summary. */
export async function runInTester(
  job: LoadedJob,
  settings: RowSettings,
  channels: Channels,
): Promise<string[]> {
  const { options, note } = settings;
  const { source, summary } = channels;
  const file = options.checkpoint === undefined ? undefined : new CheckpointFile(options.checkpoint);
  const timeline =
    options.timeline === undefined
      ? undefined
      : new TimelineFile(options.timeline, [source.file?.path, file?.path]);
  const engine = new TesterEngine(job, options, file);
  const { tester } = engine;
  const { inputs = [], inferredSchema = null, checkpoint } = file?.saved ?? {};
  if (checkpoint) noteKeptSettings(checkpoint, options, note);

  const tracker = new InputTracker(inputs, file && source.file ? file.pathTo(source.file.path) : null);
  const inferredType = inferredSchema ? restoreSchema(inferredSchema) : undefined;
  const rows = await openRows(source, {
    ...settings,
    resume: inputs.length > 0 ? { tracker, inferredType } : undefined,
  });
  const save = (): void =>
    file?.write({
      inputs: tracker.positions,
      inferredSchema: rows && !job.spec.inputType ? saveSchema(rows.type) : null,
      checkpoint: tester.checkpoint() as Sealed,
    });
  const saver = new Saver(save);

  try {
    if (rows) {
      await replay(
        batchesOf(rows.reader, options.batchSize, tester.processingTime, note),
        engine,
        channels,
        file && {
          computed: () => saver.computed(),
          delivered(input) {
            for (const { record } of input) tracker.add(record);
            saver.delivered();
          },
        },
      );
    } else if (!checkpoint) save();
    saver.catchUp();
  } catch (error) {
    // The batches before a bad row or a failure are kept, so the same command goes on once that is put right.
    const failure = saver.tryToCatchUp();
    if (failure && failure.message !== (error as Error).message) note(failure.message);
    throw error;
  } finally {
    timeline?.write(tester.timeline().toHTML());
  }

  const lines = engine.pending(options.processingTimeColumn !== undefined);
  if (file && (rows || !checkpoint)) lines.push(`Saved the checkpoint ${file.name}.`);
  const part = summary.batches > TIMELINE_BATCHES ? ` of the last ${TIMELINE_BATCHES} batches` : '';
  if (timeline) lines.push(`Wrote the timeline${part} to ${timeline.name}.`);
  return lines;
}

function noteKeptSettings(checkpoint: Sealed, options: RunOptions, note: Note): void {
  for (const [setting, flag] of [
    ['partitions', '--partitions'],
    ['stateEncoding', '--state-encoding'],
  ] as const) {
    if ((options[setting] ?? checkpoint[setting]) !== checkpoint[setting])
      note(`As in Spark, a checkpoint keeps the setting of its first run: ${flag} ${checkpoint[setting]}.`);
  }
}
