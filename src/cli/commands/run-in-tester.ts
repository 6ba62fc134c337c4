import type { Sealed } from '../../engine/checkpoint/seal.js';
import { batchesOf } from '../../ingest/batches.js';
import { CheckpointFile } from '../checkpoint/checkpoint-file.js';
import { Checkpointing } from '../checkpoint/checkpointing.js';
import { TesterEngine, TIMELINE_BATCHES } from '../engines/tester-engine.js';
import { TimelineFile } from '../output/timeline-file.js';
import { replay } from '../replay.js';
import type { RunContext } from '../run-context.js';

export async function runInTester(paths: readonly string[], context: RunContext): Promise<void> {
  const { checkpoint } = context.options;
  const file = checkpoint === undefined ? undefined : await CheckpointFile.open(checkpoint);
  try {
    await runWith(file, paths, context);
  } finally {
    file?.close();
  }
}

async function runWith(
  file: CheckpointFile | undefined,
  paths: readonly string[],
  context: RunContext,
): Promise<void> {
  const { job, options, notes, summary, interruption } = context;
  const timeline =
    options.timeline === undefined ? undefined : new TimelineFile(options.timeline, file?.path);
  const inputs = context.listInputs(paths, [file?.path, timeline?.path]);
  const engine = new TesterEngine(context, file);
  const { tester } = engine;
  const checkpointing = file && new Checkpointing(file, inputs, () => tester.checkpoint() as Sealed, context);
  interruption.listen();
  try {
    const rows = await context.openRows(inputs, job.source, checkpointing?.resume);
    if (checkpointing) checkpointing.inferredType = job.source.type ? undefined : rows?.type;
    await replay(
      rows ? batchesOf(rows, options.batchSize, tester.processingTime, notes) : [],
      engine,
      context,
      checkpointing,
    );
    checkpointing?.finish();
  } catch (error) {
    checkpointing?.finishAfter(error);
    throw error;
  } finally {
    timeline?.write(tester.timeline().toHTML());
    const { closingLines } = summary;
    closingLines.push(...engine.pending());
    if (checkpointing?.hasSaved) closingLines.push(`Saved the checkpoint ${file!.name}.`);
    const part = summary.batches > TIMELINE_BATCHES ? ` of the last ${TIMELINE_BATCHES} batches` : '';
    if (timeline) closingLines.push(`Wrote the timeline${part} to ${timeline.name}.`);
  }
}
