import type { Sealed } from '../../engine/checkpoint/seal.js';
import type { RowSettings } from '../../ingest/open-rows.js';
import type { StructType } from '../../schema/types/data-type.js';
import { listNames } from '../../support/show-value.js';
import { badInput } from '../command-error.js';
import type { ListedSource, RunContext } from '../run-context.js';
import type { StepListener } from '../replay.js';
import { flushData } from '../output/write-data.js';
import type { CheckpointFile } from './checkpoint-file.js';
import { InputTracker } from './input-tracker.js';
import type { SavedInput } from './run-format.js';
import { restoreSchema, saveSchema } from './saved-schema.js';
import { Saver } from './saver.js';

/** Keeps a checkpoint file in step with the output that a run has written. */
export class Checkpointing implements StepListener {
  hasSaved = false;
  /** Undefined if the job has its own. */
  inferredType: StructType | undefined;
  /** By source, since equal rows in two sources are different input. */
  private readonly trackers = new Map<string | undefined, InputTracker>();
  private readonly saver = new Saver(() => this.save());

  constructor(
    private readonly file: CheckpointFile,
    sources: readonly ListedSource[],
    private readonly snapshot: () => Sealed,
    private readonly context: RunContext,
  ) {
    const { inferredSchema, checkpoint } = file.saved ?? {};
    const earlier = earlierInputs(file, sources);
    for (const { name, inputs } of sources) {
      const own = earlier.filter(({ source }) => source === (name ?? null));
      this.trackers.set(name, new InputTracker(own, inputs, (path) => file.pathTo(path), context.notes));
    }
    this.inferredType = inferredSchema ? restoreSchema(inferredSchema) : undefined;
    if (checkpoint) this.noteKeptSettings(checkpoint);
  }

  readonly resumeOf = ({ name }: ListedSource): Pick<RowSettings, 'inferredType' | 'findBookmark'> => ({
    inferredType: this.inferredType,
    findBookmark: this.trackers.get(name)!.findBookmark,
  });

  computed(): void {
    this.saver.computed();
  }

  delivered(hadInput: boolean): void {
    // Timers fire ahead of a batch whose rows have been taken already.
    if (hadInput) for (const tracker of this.trackers.values()) tracker.commit();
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
      inputs: [...this.trackers].flatMap(([source = null, { positions }]) =>
        positions.map((position) => ({ source, ...position })),
      ),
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

/** A sole source may be renamed. Among several, the rows of a renamed one would be run again. */
function earlierInputs(
  { saved, name }: CheckpointFile,
  sources: readonly ListedSource[],
): readonly SavedInput[] {
  const inputs = saved?.inputs ?? [];
  const before = [...new Set(inputs.map(({ source }) => source))];
  const now = sources.map((source) => source.name ?? null);
  if (before.length === 1 && now.length === 1) return inputs.map((input) => ({ ...input, source: now[0]! }));
  if (before.every((source) => now.includes(source))) return inputs;
  const text = (names: (string | null)[]): string =>
    names.includes(null) ? 'one without a name' : listNames(names as string[]);
  throw badInput(
    `The job cannot resume from ${name}. The sources that it has read are ${text(before)}, but the job's are ${text(now)}. ` +
      'Keep their names, or start without the checkpoint.',
  );
}
