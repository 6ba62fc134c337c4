import type { Checkpoint } from '../engine/checkpoint/format.js';
import { restore } from '../engine/checkpoint/restore.js';
import { saveContents } from '../engine/checkpoint/save.js';
import { seal, unseal } from '../engine/checkpoint/seal.js';
import { checkSynchronous } from '../job/callback-checks.js';
import { DrainLimit } from '../engine/drain-limit.js';
import { Grouping } from '../engine/grouping.js';
import { MicroBatches } from '../engine/micro-batches.js';
import {
  deliverAwaiting,
  deliverNow,
  foreachBatchSink,
  foreachSink,
  type Delivery,
  type ForeachWriter,
  type Sink,
} from '../engine/io/sinks.js';
import { checkBoolean, checkOptions, checkWholeNumber, oneOf } from '../support/arguments.js';
import { TwsError } from '../support/tws-error.js';
import type { Inspected } from '../inspect/inspected.js';
import { progressOf, type StreamingQueryListener, type StreamingQueryProgress } from '../inspect/progress.js';
import { stateMetadata, type StateMetadata } from '../inspect/state-metadata.js';
import { specOf, type Job } from '../job/job.js';
import type { ArqueroTable } from '../schema/frames/arquero.js';
import type { ArrowTable } from '../schema/frames/arrow.js';
import { toRowArray } from '../schema/frames/frame.js';
import type { KeyId } from '../schema/keys/keys.js';
import type { StateEncoding } from '../state/evolution/schema-change.js';
import { toDurationMs, type DurationLike } from '../time/duration.js';
import type { TimeLike } from '../time/time.js';
import { noteSource } from './internals.js';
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
  /** Whether `output` gathers the emitted rows: true by default. Switch it off for a long stream. */
  keepOutput?: boolean;
}

/** Rows, or an Apache Arrow or Arquero table of them. */
type Rows<Row> = Iterable<Row> | ArrowTable | ArqueroTable;

export interface BatchOptions {
  /** Moves processing time here before the batch. */
  processingTime?: TimeLike;
}

/**
 * Runs a job in micro-batches, as Spark does. A call that throws leaves state, timers, clocks and batch ids
 * as they were, so it can be made again.
 */
export class StreamTester<Key = unknown, Input = unknown, Output = unknown> extends Tester<Key> {
  readonly #batches: MicroBatches;
  readonly #listeners = new Set<StreamingQueryListener>();
  readonly #sinks: Sink[] = [];
  #output: Output[] | undefined;
  /** @internal */
  protected readonly inspected: Inspected;
  #lastCheckpoint: Pick<Checkpoint, 'id' | 'parentId'> | undefined;

  /** Like Spark's driver, it runs `init` and `close` once, to learn the variables and check them. */
  constructor(job: Job<Key, Input, Output>, options: StreamTesterOptions = {}) {
    checkOptions('StreamTester', options, [
      'checkpoint',
      'partitions',
      'history',
      'stateEncoding',
      'keepOutput',
    ]);
    const { partitions = 1, stateEncoding = 'unsaferow', keepOutput = true } = options;
    checkWholeNumber('partitions', partitions, 1);
    const encoding = oneOf('stateEncoding', stateEncoding, ['unsaferow', 'avro'], 'INVALID_ARGUMENT');
    const saved = options.checkpoint === undefined ? undefined : unseal(options.checkpoint);
    super(options.history, saved?.stateEncoding ?? encoding);

    this.#output = checkBoolean('keepOutput', keepOutput) ? [] : undefined;
    const { store } = this;
    const spec = specOf(job);
    const grouping = new Grouping(spec.key, saved?.partitions ?? partitions);
    this.#batches = new MicroBatches(spec, store, grouping, saved?.id);
    if (saved) restore(saved, store, this.#batches);
    this.#lastCheckpoint = saved && { id: saved.id, parentId: saved.parentId };
    this.#batches.start();
    const { query, declared } = this.#batches;
    this.inspected = { query, declared, keys: grouping, batches: this.#batches };
  }

  /** Runs exactly one micro-batch, and returns the rows that it emitted. Without rows it is a no-data batch. */
  batch<Row extends Input>(rows: Rows<Row> = [], options: BatchOptions = {}): Output[] {
    return deliverNow('batch', this.#drive('batch', rows, options));
  }

  /** Runs one batch and then, if the watermark has moved, the no-data batch with which Spark would follow it. */
  process<Row extends Input>(rows: Rows<Row> = [], options: BatchOptions = {}): Output[] {
    return deliverNow('process', this.#drive('process', rows, options));
  }

  /** Moves processing time on by `duration`, and runs one no-data batch. */
  advanceProcessingTime(duration: DurationLike): Output[] {
    return deliverNow('advanceProcessingTime', this.#advance('advanceProcessingTime', duration));
  }

  /** Moves the clock to each pending timer in turn, with a no-data batch at each, until none is left. */
  drain(): Output[] {
    return deliverNow('drain', this.#atomically('drain', this.#drain()));
  }

  /** `drain`, awaiting the writers. */
  drainAsync(): Promise<Output[]> {
    return deliverAwaiting(this.#atomically('drainAsync', this.#drain()));
  }

  /** `batch`, awaiting the writers. */
  batchAsync<Row extends Input>(rows: Rows<Row> = [], options: BatchOptions = {}): Promise<Output[]> {
    return deliverAwaiting(this.#drive('batchAsync', rows, options));
  }

  /** `process`, awaiting the writers. */
  processAsync<Row extends Input>(rows: Rows<Row> = [], options: BatchOptions = {}): Promise<Output[]> {
    return deliverAwaiting(this.#drive('processAsync', rows, options));
  }

  /** `advanceProcessingTime`, awaiting the writers. */
  advanceProcessingTimeAsync(duration: DurationLike): Promise<Output[]> {
    return deliverAwaiting(this.#advance('advanceProcessingTimeAsync', duration));
  }

  /** The rows emitted since the start, or since `resetOutput()`. */
  get output(): Output[] {
    if (this.#output) return noteSource([...this.#output], this);
    throw new TwsError(
      'OUTPUT_NOT_KEPT',
      'output is switched off by keepOutput: false. Use the rows that each call returns.',
    );
  }

  /** Empties `output`. State is not touched. */
  resetOutput(): void {
    this.#output &&= [];
  }

  /** Hands each emitted row to a writer. If it fails, so does the batch, which keeps its id for the next try. */
  foreach(writer: ForeachWriter<Output> | ((row: Output) => unknown)): this {
    this.#sinks.push(foreachSink(writer));
    return this;
  }

  /** Hands each batch's rows to `func`, even if there are none. If it fails, so does the batch, which keeps its id. */
  foreachBatch(func: (rows: Output[], batchId: number) => unknown): this {
    this.#sinks.push(foreachBatchSink(func));
    return this;
  }

  /** Spark's report on the last batch, or `undefined` before this tester's first. */
  get lastProgress(): StreamingQueryProgress | undefined {
    const { latest } = this.store.history;
    return latest && progressOf(latest, this.#batches);
  }

  /** The reports on the batches within `history`, oldest first. */
  get recentProgress(): StreamingQueryProgress[] {
    return this.store.history.recent.flatMap((record) => progressOf(record, this.#batches) ?? []);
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
    return stateMetadata(this.store, this.#batches);
  }

  /** All state, timers and clocks as plain JSON, for the option `checkpoint`. */
  checkpoint(): Checkpoint {
    this.store.requireIdle('checkpoint');
    const contents = saveContents(this.store, this.#batches);
    const last = this.#lastCheckpoint;
    // If nothing has changed, it is the same checkpoint again and not a child of it.
    const again = last && seal(contents, last.parentId);
    const checkpoint = again && again.id === last.id ? again : seal(contents, last?.id ?? null);
    this.#lastCheckpoint = { id: checkpoint.id, parentId: checkpoint.parentId };
    return checkpoint;
  }

  /** @internal */
  protected override idOf(key: Key): KeyId {
    return this.#batches.grouping.idOf(key);
  }

  *#advance(method: string, duration: DurationLike): Delivery<Output[]> {
    const processingTime = this.processingTime + toDurationMs(`The argument of ${method}()`, duration);
    return yield* this.#drive(method, [], { processingTime });
  }

  *#drive(method: string, given: Rows<unknown>, options: BatchOptions): Delivery<Output[]> {
    checkOptions(`${method}()`, options, ['processingTime']);
    return yield* this.#atomically(method, this.#feed(method, given, options));
  }

  *#feed(method: string, given: Rows<unknown>, options: BatchOptions): Delivery<Output[]> {
    if (options.processingTime !== undefined)
      this.moveClock(method, 'processingTime', options.processingTime);
    const output = yield* this.#runBatch(toRowArray(`The rows of ${method}()`, given as Iterable<unknown>));
    return method.startsWith('process') && this.#batches.owesNoDataBatch
      ? output.concat(yield* this.#runBatch([]))
      : output;
  }

  *#drain(): Delivery<Output[]> {
    const { store } = this;
    const { timeMode, watermark } = this.#batches.spec;
    const output: Output[] = [];
    if (timeMode === 'EventTime' && !watermark) return output;
    const clock = timeMode === 'EventTime' ? 'watermark' : 'processingTime';
    const lag = Number(this.#batches.isGroupFunction);
    const limit = new DrainLimit(store.timers.table.size);
    for (let time; Number.isSafeInteger((time = store.timers.table.nextExpiry + lag));) {
      store[clock] = Math.max(store[clock], time);
      limit.spend(store.timers, store[clock] - lag);
      for (const row of yield* this.#runBatch([])) output.push(row);
    }
    return output;
  }

  *#atomically(method: string, work: Delivery<Output[]>): Delivery<Output[]> {
    const savepoint = this.store.begin(method);
    let output: Output[];
    try {
      output = yield* work;
    } catch (error) {
      this.store.rollBack(savepoint);
      throw error;
    }
    this.store.commit();
    if (this.#output) for (const row of output) this.#output.push(row);
    return noteSource(output, this);
  }

  *#runBatch(rows: readonly unknown[]): Delivery<Output[]> {
    const batchId = this.store.nextBatchId;
    const partitions = this.#batches.run(rows);
    for (const sink of this.#sinks) yield* sink(partitions, batchId);
    for (const listener of this.#listeners) listener.onQueryProgress({ progress: this.lastProgress! });
    return (partitions.length === 1 ? partitions[0] : partitions.flat()) as Output[];
  }
}
