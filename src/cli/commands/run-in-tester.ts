import type { Sealed } from '../../engine/checkpoint/seal.js';
import { batchesOf } from '../../ingest/batches.js';
import { CheckpointFile } from '../checkpoint/checkpoint-file.js';
import { Checkpointing } from '../checkpoint/checkpointing.js';
import { TesterEngine, TIMELINE_BATCHES } from '../engines/tester-engine.js';
import { pendingLines } from '../output/pending.js';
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
  const sources = context.listSources(paths, [file?.path, timeline?.path]);
  const engine = new TesterEngine(context, file);
  const { tester } = engine;
  const checkpointing =
    file && new Checkpointing(file, sources, () => tester.checkpoint() as Sealed, context);
  interruption.listen();
  try {
    const { rows, types } = await context.openRows(sources, checkpointing?.resumeOf);
    // Only a short form can lack a schema, and its one source has no name.
    if (checkpointing) checkpointing.inferredType = job.sources[0]!.type ? undefined : types.get(undefined);
    await replay(
      batchesOf(rows, options.batchSize, tester.processingTime, notes),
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
    closingLines.push(...pendingLines(engine.internals, options));
    if (checkpointing?.hasSaved) closingLines.push(`Saved the checkpoint ${file!.name}.`);
    const part = summary.batches > TIMELINE_BATCHES ? ` of the last ${TIMELINE_BATCHES} batches` : '';
    if (timeline) closingLines.push(`Wrote the timeline${part} to ${timeline.name}.`);
  }
}
