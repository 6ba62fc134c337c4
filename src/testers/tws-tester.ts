import { checkSynchronous } from '../engine/callback-checks.js';
import { toInitialPairs } from '../engine/initial-state.js';
import { ProcessorRunner } from '../engine/processor-runner.js';
import { RowChecker } from '../engine/row-checker.js';
import { checkOptions, toArray } from '../errors/arguments.js';
import { describe } from '../errors/describe.js';
import { TwsError } from '../errors/tws-error.js';
import type { QueryInfo } from '../processor/handle.js';
import { toOutputMode, toTimeMode, type OutputMode, type TimeMode } from '../processor/modes.js';
import type { StatefulProcessor } from '../processor/stateful-processor.js';
import type { Schema } from '../schema/data-type.js';
import { toDurationMs, type DurationLike } from '../time/duration.js';
import { toEpochMs, type TimeLike } from '../time/time.js';
import { Tester } from './tester.js';

export interface TwsTesterOptions<Key = unknown, Input = unknown, InitialState = unknown> {
  /** Which clock fires timers. `'None'` by default. */
  timeMode?: TimeMode;
  /** `'Append'` by default. As in Spark, it does not change the output. */
  outputMode?: OutputMode;
  /** `[key, state]` pairs for `handleInitialState`. */
  initialState?: Iterable<readonly [Key, InitialState]>;
  /** A row's event time, which `'EventTime'` needs to drop late rows. A row with a null time is never late. */
  eventTimeExtractor?: (row: Input) => TimeLike | null;
  /** If given, input rows are checked against it and copied. */
  inputStructType?: Schema;
  /** If given, output rows are checked against it and copied. */
  outputStructType?: Schema;
}

const OPTIONS = [
  'timeMode',
  'outputMode',
  'initialState',
  'eventTimeExtractor',
  'inputStructType',
  'outputStructType',
];

const QUERY_INFO: QueryInfo = {
  getQueryId: () => '00000000-0000-4000-8000-000000000000',
  getRunId: () => '00000000-0000-4000-8000-000000000001',
  getBatchId: () => 0,
};

const CLOCKS = {
  processingTime: { timeMode: 'ProcessingTime', label: 'processing time' },
  watermark: { timeMode: 'EventTime', label: 'the watermark' },
} as const;

/**
 * Drives one processor, one key a call, with clocks that move only by hand.
 * A call that throws leaves state, timers and clocks as they were.
 */
export class TwsTester<
  Key = unknown,
  Input = unknown,
  Output = unknown,
  InitialState = unknown,
> extends Tester<Key> {
  readonly #timeMode: TimeMode;
  readonly #eventTimeOf: ((row: Input) => unknown) | undefined;
  readonly #inputChecker: RowChecker | undefined;
  readonly #runner: ProcessorRunner;
  #closed = false;

  /** Runs the processor's `init`, and then its `handleInitialState` in ascending order of key. */
  constructor(
    processor: StatefulProcessor<Key, Input, Output, InitialState>,
    options: TwsTesterOptions<NoInfer<Key>, NoInfer<Input>, NoInfer<InitialState>> = {},
  ) {
    super();
    checkOptions('TwsTester', options, OPTIONS);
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
    const initialPairs = toInitialPairs(options.initialState);

    this.#runner = new ProcessorRunner(
      processor,
      { store: this.store, timeMode, info: QUERY_INFO },
      outputChecker,
    );
    this.edit('TwsTester', () => {
      this.#runner.init();
      this.#runner.handleInitialState(initialPairs);
    });
  }

  /**
   * Hands rows to `handleInputRows` and returns what it emitted. No timer fires.
   * In `'EventTime'`, rows at or before the watermark are dropped first.
   */
  test(key: Key, rows: Iterable<Input>): Output[] {
    const output: Output[] = [];
    this.edit('test', () => this.#runner.handleInputRows(key, this.#admit(key, rows), output));
    return output;
  }

  /** Moves processing time to `time`, and returns what the timers that are due emitted. */
  setProcessingTime(time: TimeLike): Output[] {
    return this.#moveClock('setProcessingTime', 'processingTime', time);
  }

  /** Moves processing time on by `duration`, and returns what the timers that are due emitted. */
  advanceProcessingTime(duration: DurationLike): Output[] {
    const step = toDurationMs('The argument of advanceProcessingTime()', duration);
    return this.#moveClock('advanceProcessingTime', 'processingTime', this.processingTime + step);
  }

  /** Moves the watermark to `time`, and returns what the timers that are due emitted. */
  setWatermark(time: TimeLike): Output[] {
    return this.#moveClock('setWatermark', 'watermark', time);
  }

  /** Runs the processor's `close`, once. After it, only the peek methods work. */
  close(): void {
    if (this.#closed) return;
    this.edit('close', () => this.#runner.close());
    this.#closed = true;
  }

  /** @internal */
  protected override edit(method: string, work: () => void): void {
    if (this.#closed)
      throw new TwsError('TESTER_CLOSED', `${method}() was called after close(). Make a new tester.`);
    super.edit(method, work);
  }

  #admit(key: Key, given: Iterable<Input>): readonly Input[] {
    const [checker, eventTimeOf] = [this.#inputChecker, this.#eventTimeOf];
    let rows = toArray('The rows of test()', given);
    if (checker) {
      rows = Array.from(
        rows,
        (row, index) => checker.copy(row, () => `Row ${index} of test() for key ${describe(key)}`) as Input,
      );
    }
    if (!eventTimeOf) return rows;
    return rows.filter((row) => {
      const time = eventTimeOf(row);
      return (
        time === null ||
        toEpochMs(() => `The result of eventTimeExtractor for ${describe(row)}`, time) > this.watermark
      );
    });
  }

  #moveClock(method: string, clock: keyof typeof CLOCKS, to: TimeLike): Output[] {
    const { store } = this;
    const { timeMode, label } = CLOCKS[clock];
    const output: Output[] = [];
    this.edit(method, () => {
      if (this.#timeMode !== timeMode) {
        throw new TwsError(
          'UNSUPPORTED_OPERATION',
          `${method}() needs timeMode '${timeMode}', but this tester's is '${this.#timeMode}'. Pass { timeMode: '${timeMode}' } to TwsTester.`,
        );
      }
      const time = toEpochMs(`The time of ${method}()`, to);
      if (time < store[clock]) {
        throw new TwsError(
          'CLOCK_MOVED_BACKWARDS',
          `${method}() would move ${label} back from ${store[clock]} to ${time}. It only moves forward: give ${store[clock]} or later.`,
        );
      }
      store[clock] = time;
      this.#runner.fireTimers(store.timers.dueAt(time), output);
      store.removeExpired();
    });
    return output;
  }
}
