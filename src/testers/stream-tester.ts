import type { Checkpoint } from '../engine/checkpoint/format.js';
import { contentsOf } from '../engine/checkpoint/migrate.js';
import { restore } from '../engine/checkpoint/restore.js';
import { saveContents } from '../engine/checkpoint/save.js';
import { seal, unseal } from '../engine/checkpoint/seal.js';
import { DrainLimit } from '../engine/drain-limit.js';
import { rowsIn } from '../engine/flow.js';
import {
  deliverAwaiting,
  deliverNow,
  foreachBatchSink,
  foreachSink,
  type Delivery,
  type ForeachWriter,
  type Sink,
} from '../engine/io/sinks.js';
import { MicroBatches } from '../engine/micro-batches.js';
import type { BatchRows } from '../engine/stages.js';
import { inspectOperator, type InspectedQuery } from '../inspect/inspected.js';
import { progressOf, type StreamingQueryListener, type StreamingQueryProgress } from '../inspect/progress.js';
import { stateMetadata, type StateMetadata } from '../inspect/state-metadata.js';
import { checkSynchronous } from '../job/callback-checks.js';
import { planOf, type Job } from '../job/job.js';
import type { StateEncoding } from '../state/evolution/schema-change.js';
import {
  checkBoolean,
  checkOptions,
  checkWholeNumber,
  invalidArgument,
  oneOf,
} from '../support/arguments.js';
import { TwsError } from '../support/tws-error.js';
import { toDurationMs, type DurationLike } from '../time/duration.js';
import type { TimeLike } from '../time/time.js';
import { readBatchRows, type Rows, type RowsBySource } from './batch-rows.js';
import { noteSource } from './internals.js';
import { OperatorTester } from './operator-tester.js';
import { newQueryState, Tester } from './tester.js';

/** The options of `StreamTester`. */
export interface StreamTesterOptions {
  /** Restarts from what `checkpoint()` returned, or from its JSON text. */
  checkpoint?: Checkpoint | string;
  /** How many partitions hold the keys: 1 by default. As in Spark, a restart keeps the checkpoint's number. */
  partitions?: number;
  /** How many batches `readState` and `recentProgress` look back on: 100 by default. */
  history?: number;
  /** `'unsaferow'` by default; `'avro'` lets schemas evolve. As in Spark, a restart keeps the checkpoint's. */
  stateEncoding?: StateEncoding;
  /** Whether `output` gathers the emitted rows: true by default. Switch it off for a long stream. */
  keepOutput?: boolean;
}

const NO_ROWS: BatchRows = new Map();

/** The options of `batch` and `process`. */
export interface BatchOptions {
  /** Moves processing time here before the batch. */
  processingTime?: TimeLike;
}

/**
 * Runs a job in micro-batches, as Spark does. A call that throws leaves state, timers, clocks and batch ids
 * as they were, so it can be made again.
 */
export class StreamTester<Key = unknown, Input = unknown, Output = unknown, State = unknown> extends Tester<
  Key,
  State
> {
  readonly #batches: MicroBatches;
  readonly #listeners = new Set<StreamingQueryListener>();
  readonly #sinks: Sink[] = [];
  #output: Output[] | undefined;
  /** @internal */
  protected readonly inspected: InspectedQuery;
  #lastCheckpoint: Pick<Checkpoint, 'id' | 'parentId'> | undefined;

  /** Like Spark's driver, it runs `init` and `close` once, to learn the variables and check them. */
  constructor(job: Job<Key, Input, Output, State>, options: StreamTesterOptions = {}) {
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
    super(newQueryState(options.history, saved?.stateEncoding ?? encoding));

    this.#output = checkBoolean('keepOutput', keepOutput) ? [] : undefined;
    const { state } = this;
    const batches = (this.#batches = new MicroBatches(
      planOf(job),
      state,
      saved?.partitions ?? partitions,
      saved?.id,
    ));
    if (saved) restore(contentsOf(saved), batches);
    this.#lastCheckpoint = saved && { id: saved.id, parentId: saved.parentId };
    batches.start();
    const holders = batches.inRunningOrder.map((operator) => inspectOperator(operator, batches));
    this.inspected = { state, holders, watermark: () => batches.watermarks.current, batches };
  }

  /** Runs exactly one micro-batch, and returns the rows that it emitted. Without rows it is a no-data batch. */
  batch<Row extends Input>(rows: Rows<Row> | RowsBySource<Input> = [], options: BatchOptions = {}): Output[] {
    return deliverNow('batch', this.#drive('batch', rows, options, false));
  }

  /** Runs one batch and then, if the watermark has moved, the no-data batches with which Spark would follow it. */
  process<Row extends Input>(
    rows: Rows<Row> | RowsBySource<Input> = [],
    options: BatchOptions = {},
  ): Output[] {
    return deliverNow('process', this.#drive('process', rows, options, true));
  }

  /** Moves processing time on by `duration`, and runs one no-data batch. */
  advanceProcessingTime(duration: DurationLike): Output[] {
    return deliverNow('advanceProcessingTime', this.#advance('advanceProcessingTime', duration));
  }

  /** Moves the clocks to each pending timer and window in turn, with a no-data batch at each, until none is left. */
  drain(): Output[] {
    return deliverNow('drain', this.#atomically('drain', this.#drain()));
  }

  /** `drain`, awaiting the writers. */
  drainAsync(): Promise<Output[]> {
    return deliverAwaiting(this.#atomically('drainAsync', this.#drain()));
  }

  /** `batch`, awaiting the writers. */
  batchAsync<Row extends Input>(
    rows: Rows<Row> | RowsBySource<Input> = [],
    options: BatchOptions = {},
  ): Promise<Output[]> {
    return deliverAwaiting(this.#drive('batchAsync', rows, options, false));
  }

  /** `process`, awaiting the writers. */
  processAsync<Row extends Input>(
    rows: Rows<Row> | RowsBySource<Input> = [],
    options: BatchOptions = {},
  ): Promise<Output[]> {
    return deliverAwaiting(this.#drive('processAsync', rows, options, true));
  }

  /** `advanceProcessingTime`, awaiting the writers. */
  advanceProcessingTimeAsync(duration: DurationLike): Promise<Output[]> {
    return deliverAwaiting(this.#advance('advanceProcessingTimeAsync', duration));
  }

  /** The state, timers and watermark of one stateful operator. Ids are Spark's: 0 is the one nearest the sink. */
  operator<OperatorKey = unknown>(id: number): OperatorTester<OperatorKey> {
    const { holders } = this.inspected;
    const holder = holders.find(({ store }) => store.operatorId === id);
    if (holder) return new OperatorTester(this.inspected, holder);
    const known = this.#batches.operators.map(({ node }, at) => `${at} for ${node.method}`).join(', ');
    throw invalidArgument(
      'The argument of operator()',
      `the id of a stateful operator (${known || 'there is none'})`,
      id,
    );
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
    const { latest } = this.state.history;
    return latest && progressOf(latest, this.#batches);
  }

  /** The reports on the batches within `history`, oldest first. */
  get recentProgress(): StreamingQueryProgress[] {
    return this.state.history.recent.flatMap((record) => progressOf(record, this.#batches) ?? []);
  }

  /** Has `listener.onQueryProgress` called after each batch. */
  addListener(listener: StreamingQueryListener): void {
    checkSynchronous(
      "The listener's onQueryProgress",
      (listener as Partial<Record<keyof StreamingQueryListener, unknown>>)?.onQueryProgress,
    );
    this.#listeners.add(listener);
  }

  /** Ends the calls to a listener that was added. */
  removeListener(listener: StreamingQueryListener): void {
    this.#listeners.delete(listener);
  }

  /** The rows of Spark's `state-metadata` data source: one for each operator, or none before the first batch. */
  stateMetadata(): StateMetadata[] {
    return stateMetadata(this.#batches);
  }

  /** All state, timers and clocks as plain JSON, for the option `checkpoint`. */
  checkpoint(): Checkpoint {
    this.state.requireIdle('checkpoint');
    const contents = saveContents(this.#batches);
    const last = this.#lastCheckpoint;
    // If nothing has changed, it is the same checkpoint again and not a child of it.
    const again = last && seal(contents, last.parentId);
    const checkpoint = again && again.id === last.id ? again : seal(contents, last?.id ?? null);
    this.#lastCheckpoint = { id: checkpoint.id, parentId: checkpoint.parentId };
    return checkpoint;
  }

  *#advance(method: string, duration: DurationLike): Delivery<Output[]> {
    const processingTime = this.processingTime + toDurationMs(`The argument of ${method}()`, duration);
    return yield* this.#drive(method, [], { processingTime }, false);
  }

  #drive(method: string, given: unknown, options: BatchOptions, settles: boolean): Delivery<Output[]> {
    return this.#atomically(method, this.#feed(method, given, options, settles));
  }

  *#feed(method: string, given: unknown, options: BatchOptions, settles: boolean): Delivery<Output[]> {
    checkOptions(`${method}()`, options, ['processingTime']);
    if (options.processingTime !== undefined)
      this.moveClock(method, 'processingTime', options.processingTime);
    let output = yield* this.#runBatch(readBatchRows(method, given, this.#batches.sourceNames));
    while (settles && this.#batches.owesNoDataBatch) output = output.concat(yield* this.#runBatch(NO_ROWS));
    return output;
  }

  *#drain(): Delivery<Output[]> {
    const { state } = this;
    const batches = this.#batches;
    const output: Output[] = [];
    const limit = new DrainLimit(batches.operators.map(({ store }) => store));
    for (let due; (due = batches.nextDue());) {
      state[due.clock] = Math.max(state[due.clock], due.time);
      for (const row of yield* this.#runBatch(NO_ROWS)) output.push(row);
      limit.count(state.history.latest!);
    }
    return output;
  }

  *#atomically(method: string, work: Delivery<Output[]>): Delivery<Output[]> {
    const savepoint = this.state.begin(method);
    let output: Output[];
    try {
      output = yield* work;
    } catch (error) {
      this.state.rollBack(savepoint);
      throw error;
    }
    this.state.commit();
    if (this.#output) for (const row of output) this.#output.push(row);
    return noteSource(output, this);
  }

  *#runBatch(rows: BatchRows): Delivery<Output[]> {
    const batchId = this.state.nextBatchId;
    const { partitions } = this.#batches.run(rows);
    for (const sink of this.#sinks) yield* sink(partitions, batchId);
    for (const listener of this.#listeners) listener.onQueryProgress({ progress: this.lastProgress! });
    return rowsIn(partitions) as Output[];
  }
}
