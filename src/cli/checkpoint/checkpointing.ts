import type { Sealed } from '../../engine/checkpoint/seal.js';
import type { RowSettings } from '../../ingest/open-rows.js';
import type { StructType } from '../../schema/types/data-type.js';
import type { CommandInput } from '../input/file-input.js';
import type { RunContext } from '../run-context.js';
import type { StepListener } from '../replay.js';
import { flushData } from '../output/write-data.js';
import type { CheckpointFile } from './checkpoint-file.js';
import { InputTracker } from './input-tracker.js';
import { restoreSchema, saveSchema } from './saved-schema.js';
import { Saver } from './saver.js';

/** Keeps a checkpoint file in step with the output that a run has written. */
export class Checkpointing implements StepListener {
  hasSaved = false;
  /** Undefined if the job has its own. */
  inferredType: StructType | undefined;
  private readonly tracker: InputTracker;
  private readonly saver = new Saver(() => this.save());

  constructor(
    private readonly file: CheckpointFile,
    inputs: readonly CommandInput[],
    private readonly snapshot: () => Sealed,
    private readonly context: RunContext,
  ) {
    const { inputs: earlier = [], inferredSchema, checkpoint } = file.saved ?? {};
    this.tracker = new InputTracker(earlier, inputs, (path) => file.pathTo(path), context.notes);
    this.inferredType = inferredSchema ? restoreSchema(inferredSchema) : undefined;
    if (checkpoint) this.noteKeptSettings(checkpoint);
  }

  get resume(): Pick<RowSettings, 'inferredType' | 'findBookmark'> {
    return { inferredType: this.inferredType, findBookmark: this.tracker.findBookmark };
  }

  computed(): void {
    this.saver.computed();
  }

  delivered(hadInput: boolean): void {
    // Timers fire ahead of a batch whose rows have been taken already.
    if (hadInput) this.tracker.commit();
    this.saver.delivered();
  }

  finish(): void {
    this.saver.catchUp();
    if (!this.hasSaved && !this.file.saved) this.save();
  }

  /** The batches before a bad row or a failure are kept, so the same command goes on once that is put right. */
  finishAfter(error: unknown): void {
    const failure = this.saver.tryToCatchUp();
    if (failure && failure.message !== (error as Error).message) this.context.status.note(failure.message);
  }

  private save(): void {
    // Or a power cut could keep the checkpoint and lose the output.
    flushData(this.context.io.stdout);
    this.file.write({
      inputs: this.tracker.positions,
      inferredSchema: this.inferredType ? saveSchema(this.inferredType) : null,
      checkpoint: this.snapshot(),
    });
    this.hasSaved = true;
  }

  private noteKeptSettings(checkpoint: Sealed): void {
    const { options, status } = this.context;
    for (const [setting, flag] of [
      ['partitions', '--partitions'],
      ['stateEncoding', '--state-encoding'],
    ] as const) {
      if ((options[setting] ?? checkpoint[setting]) !== checkpoint[setting])
        status.note(
          `As in Spark, a checkpoint keeps the setting of its first run: ${flag} ${checkpoint[setting]}.`,
        );
    }
  }
}
