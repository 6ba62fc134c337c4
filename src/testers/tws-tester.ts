import { queryInfo, type CallContext } from '../engine/calls/call-context.js';
import { ProcessorRunner } from '../engine/calls/processor-runner.js';
import { DrainLimit } from '../engine/drain-limit.js';
import { Framing } from '../engine/io/framing.js';
import { OutputReader } from '../engine/io/output-reader.js';
import type { InspectedQuery } from '../inspect/inspected.js';
import { freeKeys } from '../inspect/state-reader.js';
import { checkSynchronous } from '../job/callback-checks.js';
import { DEFAULT_MAX_RECORDS } from '../job/calling-options.js';
import { toInitialPairs } from '../job/initial-state.js';
import { toOutputMode, toTimeMode, type OutputMode, type TimeMode } from '../job/modes.js';
import type { WithState } from '../job/processors/definition-types.js';
import type { StatefulProcessorHandle } from '../job/processors/handle.js';
import type { AnyProcessor, PandasStatefulProcessor } from '../job/processors/pandas-stateful-processor.js';
import type { StatefulProcessor } from '../job/processors/stateful-processor.js';
import {
  frameOf,
  readFrame,
  rowsOf,
  toRowArray,
  type Frame,
  type FrameLike,
} from '../schema/frames/frame.js';
import { sortByKey, toKeyId } from '../schema/keys/keys.js';
import { RowChecker } from '../schema/rows/row-checker.js';
import type { Schema } from '../schema/types/data-type.js';
import { StateStore } from '../state/state-store.js';
import { checkOptions } from '../support/arguments.js';
import { showValue } from '../support/show-value.js';
import { TwsError } from '../support/tws-error.js';
import { toDurationMs, type DurationLike } from '../time/duration.js';
import { toEpochMs, type TimeLike } from '../time/time.js';
import { noteSource } from './internals.js';
import { newQueryState, Tester } from './tester.js';

/** The options of `TwsTester`. */
export interface TwsTesterOptions<Key = unknown, Input = unknown, InitialState = unknown> {
  /** Which clock fires timers. `'None'` by default. */
  timeMode?: TimeMode;
  /** `'Append'` by default. As in Spark, it does not change the output. */
  outputMode?: OutputMode;
  /** `[key, state]` pairs for `handleInitialState`. */
  initialState?: Iterable<readonly [Key, InitialState]>;
  /** A row's event time, which `'EventTime'` needs to drop late rows. A null time is never late, and `undefined` is an error. */
  eventTimeExtractor?: (row: Input) => TimeLike | null | undefined;
  /** If given, input rows are checked against it and copied. */
  inputStructType?: Schema;
  /** If given, output rows are checked against it and copied. */
  outputStructType?: Schema;
  /** How many batches `readState` can look back on: 100 by default. Each `test` and each clock move is a batch. */
  history?: number;
}

const OPTIONS = [
  'timeMode',
  'outputMode',
  'initialState',
  'eventTimeExtractor',
  'inputStructType',
  'outputStructType',
  'history',
];

const TIME_MODE_OF_CLOCK = { processingTime: 'ProcessingTime', watermark: 'EventTime' } as const;

// Not written in place, where every call would pay for the variables that it holds.
const rowNamer = (method: string, key: unknown) => (index: number) =>
  `Row ${index} of ${method}() for key ${showValue(key)}`;

/**
 * Drives one processor, one key a call, with clocks that move only by hand.
 * A call that throws leaves state, timers and clocks as they were.
 */
export class TwsTester<
  Key = unknown,
  Input = unknown,
  Output = unknown,
  InitialState = unknown,
  State = unknown,
> extends Tester<Key, State> {
  readonly #timeMode: TimeMode;
  readonly #eventTimeOf: ((row: Input) => unknown) | undefined;
  readonly #inputChecker: RowChecker | undefined;
  readonly #runner: ProcessorRunner;
  /** @internal */
  protected readonly inspected: InspectedQuery;
  readonly #store: StateStore;
  readonly #declared: readonly string[];
  #closed = false;

  readonly #framing: Framing;
  readonly #outputColumns: string[] | undefined;

  /** Runs the processor's `init`, and then its `handleInitialState` in ascending order of key. */
  constructor(
    processor: StatefulProcessor<Key, Input, Output, InitialState> & WithState<State>,
    options?: TwsTesterOptions<NoInfer<Key>, NoInfer<Input>, NoInfer<InitialState>>,
  );
  /** The same for a processor of frames, whose initial state is a frame for each key. */
  constructor(
    processor: PandasStatefulProcessor<Key, Input, Output, InitialState>,
    options?: TwsTesterOptions<NoInfer<Key>, NoInfer<Input>, NoInfer<FrameLike<InitialState>>>,
  );
  constructor(processor: AnyProcessor, options: TwsTesterOptions<Key, Input> = {}) {
    checkOptions('TwsTester', options, OPTIONS);
    super(newQueryState(options.history));
    const timeMode = (this.#timeMode = toTimeMode(options.timeMode));
    toOutputMode(options.outputMode);
    if (options.eventTimeExtractor !== undefined) {
      checkSynchronous('eventTimeExtractor', options.eventTimeExtractor);
    } else if (timeMode === 'EventTime') {
      throw new TwsError(
        'ARGUMENT_REQUIRED',
        "timeMode 'EventTime' needs the option eventTimeExtractor to tell late rows, such as (row) => row.ts.",
      );
    }
    this.#eventTimeOf = timeMode === 'EventTime' ? options.eventTimeExtractor : undefined;
    this.#inputChecker = RowChecker.optional('inputStructType', options.inputStructType);
    const outputChecker = RowChecker.optional('outputStructType', options.outputStructType);
    const initialPairs = sortByKey(toInitialPairs(options.initialState), (pair) => pair.id);

    const { state } = this;
    const store = (this.#store = new StateStore(state));
    const watermark = (): number => state.watermark;
    const framing = (this.#framing = new Framing(store, DEFAULT_MAX_RECORDS));
    store.inputColumns = this.#inputChecker?.type.fieldNames() ?? [];
    this.#outputColumns = outputChecker?.type.fieldNames();
    const context: CallContext = {
      store,
      timeMode,
      info: queryInfo(state),
      framing,
      outputReader: new OutputReader(outputChecker),
      watermark,
      drop: (name) => store.drop(name),
    };
    this.#runner = new ProcessorRunner(processor, context);
    const declared = (this.#declared = this.#runner.init());
    this.inspected = {
      state,
      watermark,
      holders: [{ store, timeMode, declared, keys: freeKeys, watermark, eventTimeOf: this.#eventTimeOf }],
    };
    this.edit('TwsTester', () => this.#runner.handleInitialState(initialPairs));
  }

  /**
   * Hands rows to `handleInputRows` and returns what it emitted. No timer fires.
   * In `'EventTime'`, rows at or before the watermark are dropped first.
   */
  test(key: Key, rows: Iterable<Input>): Output[] {
    const output: Output[] = [];
    this.#requireOpen('test');
    const { state } = this;
    const savepoint = state.begin('test');
    try {
      this.#handle('test', key, toRowArray('The rows of test()', rows), output);
    } catch (error) {
      state.rollBack(savepoint);
      throw error;
    }
    state.commit();
    return noteSource(output, this);
  }

  /** `test` with one frame in and one out. Without output, the frame has the columns of `outputStructType`, or none. */
  testInPandas(key: Key, frame: FrameLike<Input>): Frame<Output> {
    let result: Frame = {};
    this.edit('testInPandas', () => {
      const columns = readFrame('The frame of testInPandas()', frame);
      const output: unknown[] = [];
      if (!this.#inputChecker) this.#framing.addColumns(columns.names);
      this.#handle('testInPandas', key, rowsOf(columns) as Input[], output);
      result = frameOf(output, this.#outputColumns);
    });
    return result as Frame<Output>;
  }

  /** Moves processing time to `time`, and returns what the timers that are due emitted. */
  setProcessingTime(time: TimeLike): Output[] {
    return this.#advance('setProcessingTime', 'processingTime', time);
  }

  /** Moves processing time on by `duration`, and returns what the timers that are due emitted. */
  advanceProcessingTime(duration: DurationLike): Output[] {
    const step = toDurationMs('The argument of advanceProcessingTime()', duration);
    return this.#advance('advanceProcessingTime', 'processingTime', this.processingTime + step);
  }

  /** Moves the watermark to `time`, and returns what the timers that are due emitted. */
  setWatermark(time: TimeLike): Output[] {
    return this.#advance('setWatermark', 'watermark', time);
  }

  /** Moves the watermark on by `duration`, and returns what the timers that are due emitted. */
  advanceWatermark(duration: DurationLike): Output[] {
    const step = toDurationMs('The argument of advanceWatermark()', duration);
    return this.#advance('advanceWatermark', 'watermark', this.watermark + step);
  }

  /**
   * Runs `work` as if in a handler of `key`, so that it can use the handle and the processor's own state objects.
   * It returns what `work` does. If that throws, its changes are undone.
   */
  withKey<Result>(key: Key, work: (handle: StatefulProcessorHandle) => Result): Result {
    checkSynchronous('The function of withKey()', work);
    let result!: Result;
    this.edit('withKey', () => (result = this.#runner.withKey(key, work)));
    return result;
  }

  /** Moves the clock to each pending timer in turn, until none is left, and returns what they emitted. */
  drain(): Output[] {
    const { state } = this;
    const { timers } = this.#store;
    const clock = this.#timeMode === 'EventTime' ? 'watermark' : 'processingTime';
    const output: Output[] = [];
    this.edit('drain', () => {
      const limit = new DrainLimit([this.#store]);
      while (timers.table.size > 0) {
        state[clock] = Math.max(state[clock], timers.table.nextExpiry);
        this.#fireTimers(state[clock], output);
        limit.count(state.history.latest!);
      }
    });
    return noteSource(output, this);
  }

  /** Runs the processor's `close`, once. After it, only the peek methods work. */
  close(): void {
    if (this.#closed) return;
    this.edit('close', () => this.#runner.close());
    this.#closed = true;
  }

  /** @internal */
  protected override edit(method: string, work: () => void): void {
    this.#requireOpen(method);
    super.edit(method, work);
  }

  #requireOpen(method: string): void {
    if (this.#closed)
      throw new TwsError('TESTER_CLOSED', `${method}() was called after close(). Make a new tester.`);
  }

  #handle(method: string, key: Key, given: readonly Input[], output: unknown[]): void {
    const checker = this.#inputChecker;
    const eventTimeOf = this.#eventTimeOf;
    const rows = checker ? (checker.copyAll(given, rowNamer(method, key)) as Input[]) : given;
    this.#framing.startBatch(rows);
    this.#runner.handleInputRows(key, eventTimeOf ? this.#withoutLate(key, rows, eventTimeOf) : rows, output);
    this.#framing.endBatch();
    this.state.endBatch();
  }

  #withoutLate(key: Key, rows: readonly Input[], eventTimeOf: (row: Input) => unknown): Input[] {
    const [kept, late]: [Input[], Input[]] = [[], []];
    let latest = -Infinity;
    for (const row of rows) {
      const given = eventTimeOf(row);
      const time =
        given === null
          ? Infinity
          : toEpochMs(() => `The result of eventTimeExtractor for ${showValue(row)}`, given);
      (time > this.watermark ? kept : late).push(row);
      if (time <= this.watermark) latest = Math.max(latest, time);
    }
    if (late.length > 0) this.state.callLog.begin('late', toKeyId(key), late, latest);
    return kept;
  }

  #advance(method: string, clock: keyof typeof TIME_MODE_OF_CLOCK, to: TimeLike): Output[] {
    const { state } = this;
    const timeMode = TIME_MODE_OF_CLOCK[clock];
    const output: Output[] = [];
    this.edit(method, () => {
      if (this.#timeMode !== timeMode) {
        throw new TwsError(
          'UNSUPPORTED_OPERATION',
          `${method}() needs timeMode '${timeMode}', but this tester's is '${this.#timeMode}'. Pass { timeMode: '${timeMode}' } to TwsTester.`,
        );
      }
      this.moveClock(method, clock, to);
      this.#fireTimers(state[clock], output);
    });
    return noteSource(output, this);
  }

  #fireTimers(now: number, output: Output[]): void {
    this.#runner.fireTimers(this.#store.timers.dueAt(now), output);
    this.#store.removeExpired(this.#declared);
    this.state.endBatch();
  }
}
