import type { Checkpoint } from '../engine/checkpoint/format.js';
import { restore } from '../engine/checkpoint/restore.js';
import { saveContents } from '../engine/checkpoint/save.js';
import { seal, unseal } from '../engine/checkpoint/seal.js';
import { checkSynchronous } from '../engine/callback-checks.js';
import { Grouping } from '../engine/grouping.js';
import { MicroBatches } from '../engine/micro-batches.js';
import { checkOptions, checkWholeNumber, oneOf, toArray } from '../errors/arguments.js';
import { progressOf, type StreamingQueryListener, type StreamingQueryProgress } from '../inspect/progress.js';
import { stateMetadata, type StateMetadata } from '../inspect/state-metadata.js';
import type { ReaderSource } from '../inspect/state-reader.js';
import { specOf, type Job, type JobSpec } from '../processor/job.js';
import type { KeyId } from '../schema/keys.js';
import type { BatchRecord } from '../state/history.js';
import type { StateEncoding } from '../state/schema-change.js';
import { toDurationMs, type DurationLike } from '../time/duration.js';
import type { TimeLike } from '../time/time.js';
import { Tester } from './tester.js';

export interface StreamTesterOptions {
  /** Restarts from what `checkpoint()` returned, or from its JSON text. */
  checkpoint?: Checkpoint | string;
  /** 1 by default. As in Spark, a restart keeps the checkpoint's number. */
  partitions?: number;
  /** How many batches `readState` and `recentProgress` look back on: 100 by default. */
  history?: number;
  /** `'unsaferow'` by default; `'avro'` lets schemas evolve. As in Spark, a restart keeps the checkpoint's. */
  stateEncoding?: StateEncoding;
}

export interface BatchOptions {
  /** Moves processing time here before the batch. */
  processingTime?: TimeLike;
}

/**
 * Runs a job in micro-batches, as Spark does. A call that throws leaves state, timers, clocks and batch ids
 * as they were, so it can be made again.
 */
export class StreamTester<Key = unknown, Input = unknown, Output = unknown> extends Tester<Key> {
  readonly #spec: JobSpec;
  readonly #grouping: Grouping;
  readonly #batches: MicroBatches;
  readonly #listeners = new Set<StreamingQueryListener>();
  /** @internal */
  protected readonly readerSource: ReaderSource;
  #lastCheckpoint: Pick<Checkpoint, 'id' | 'parentId'> | undefined;

  /** Like Spark's driver, it runs `init` and `close` once, to learn the variables and check them. */
  constructor(job: Job<Key, Input, Output>, options: StreamTesterOptions = {}) {
    checkOptions('StreamTester', options, ['checkpoint', 'partitions', 'history', 'stateEncoding']);
    const { partitions = 1, stateEncoding = 'unsaferow' } = options;
    checkWholeNumber('partitions', partitions, 1);
    const encoding = oneOf('stateEncoding', stateEncoding, ['unsaferow', 'avro'], 'INVALID_ARGUMENT');
    const saved = options.checkpoint === undefined ? undefined : unseal(options.checkpoint);
    super(options.history, saved?.stateEncoding ?? encoding);

    const { store } = this;
    const spec = (this.#spec = specOf(job));
    const grouping = (this.#grouping = new Grouping(spec.key, saved?.partitions ?? partitions));
    if (saved) restore(saved, store, spec, grouping);
    this.#lastCheckpoint = saved && { id: saved.id, parentId: saved.parentId };
    this.#batches = new MicroBatches(spec, store, grouping, saved?.id);
    this.#batches.start();
    this.readerSource = { timeMode: spec.timeMode, declared: this.#batches.declared, keys: grouping };
  }

  /** Runs exactly one micro-batch, and returns the rows that it emitted. Without rows it is a no-data batch. */
  batch<Row extends Input>(rows: Iterable<Row> = [], options: BatchOptions = {}): Output[] {
    return this.#drive('batch', rows, options);
  }

  /** Runs one batch and then, if the watermark has moved, the no-data batch with which Spark would follow it. */
  process<Row extends Input>(rows: Iterable<Row> = [], options: BatchOptions = {}): Output[] {
    return this.#drive('process', rows, options);
  }

  /** Moves processing time on by `duration`, and runs one no-data batch. */
  advanceProcessingTime(duration: DurationLike): Output[] {
    const step = toDurationMs('The argument of advanceProcessingTime()', duration);
    return this.#drive('advanceProcessingTime', [], { processingTime: this.processingTime + step });
  }

  /** Spark's report on the last batch, or `undefined` before this tester's first. */
  get lastProgress(): StreamingQueryProgress | undefined {
    const { latest } = this.store.history;
    return latest && this.#progressOf(latest);
  }

  /** The reports on the batches within `history`, oldest first. */
  get recentProgress(): StreamingQueryProgress[] {
    return this.store.history.recent.flatMap((record) => this.#progressOf(record) ?? []);
  }

  /** Has `listener.onQueryProgress` called after each batch. */
  addListener(listener: StreamingQueryListener): void {
    checkSynchronous(
      "The listener's onQueryProgress",
      (listener as Partial<Record<keyof StreamingQueryListener, unknown>>)?.onQueryProgress,
    );
    this.#listeners.add(listener);
  }

  removeListener(listener: StreamingQueryListener): void {
    this.#listeners.delete(listener);
  }

  /** The rows of Spark's `state-metadata` data source: one, or none before the first batch. */
  stateMetadata(): StateMetadata[] {
    return stateMetadata(this.store, this.#spec, this.#batches.declared, this.#grouping.partitions);
  }

  /** All state, timers and clocks as plain JSON, for the option `checkpoint`. */
  checkpoint(): Checkpoint {
    this.store.requireIdle('checkpoint');
    const contents = saveContents(this.store, this.#spec, this.#grouping);
    const last = this.#lastCheckpoint;
    // If nothing has changed, it is the same checkpoint again and not a child of it.
    const again = last && seal(contents, last.parentId);
    const checkpoint = again && again.id === last.id ? again : seal(contents, last?.id ?? null);
    this.#lastCheckpoint = { id: checkpoint.id, parentId: checkpoint.parentId };
    return checkpoint;
  }

  /** @internal */
  protected override idOf(key: Key): KeyId {
    return this.#grouping.idOf(key);
  }

  #drive(method: string, given: Iterable<unknown>, options: BatchOptions): Output[] {
    checkOptions(`${method}()`, options, ['processingTime']);
    let output: unknown[] = [];
    this.edit(method, () => {
      if (options.processingTime !== undefined)
        this.moveClock(method, 'processingTime', options.processingTime);
      output = this.#runBatch(toArray(`The rows of ${method}()`, given));
      if (method === 'process' && this.#batches.owesNoDataBatch) output = output.concat(this.#runBatch([]));
    });
    return output as Output[];
  }

  #runBatch(rows: readonly unknown[]): unknown[] {
    const output = this.#batches.run(rows);
    for (const listener of this.#listeners) listener.onQueryProgress({ progress: this.lastProgress! });
    return output;
  }

  #progressOf(record: BatchRecord): StreamingQueryProgress | undefined {
    return progressOf(record, {
      info: this.#batches.query.info,
      operatorName: this.#spec.operator,
      partitions: this.#grouping.partitions,
      hasWatermark: this.#spec.watermark !== undefined,
      declared: this.#batches.declared,
      timers: this.store.timers.table,
    });
  }
}
