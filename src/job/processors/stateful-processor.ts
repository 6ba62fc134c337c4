import type { StatefulProcessorHandle } from './handle.js';

/** The clocks, which stand still during a call. In time mode `'None'` both read -1. */
export interface TimerValues {
  /** Processing time, in epoch ms. */
  getCurrentProcessingTimeInMs(): number;
  /** The watermark, in epoch ms. A row that the handler gets can be older. */
  getCurrentWatermarkInMs(): number;
}

/** The timer that `handleExpiredTimer` is called for. */
export interface ExpiredTimerInfo {
  /** The time that the timer was set for. The clock may be well past it. */
  getExpiryTimeInMs(): number;
}

/** What a handler returns: any iterable, or nothing. */
export type Emitted<Output> = Iterable<Output> | void;

/** Per-key logic with state and timers. Extend it, or write a plain object of the same shape. */
export abstract class StatefulProcessor<
  Key = unknown,
  Input = unknown,
  Output = unknown,
  InitialState = unknown,
> {
  /** Never true here. `PandasStatefulProcessor` is the kind that takes frames. */
  declare readonly usesFrames?: false;

  /** Only carries the types for the compiler; it has no value. */
  declare readonly '~types'?: { key: Key; input: Input; output: Output; initialState: InitialState };

  /** Declares the state variables. Keep the handle if you need timers. */
  abstract init(handle: StatefulProcessorHandle): void;

  /** Handles one key's rows, which can be read only once. */
  abstract handleInputRows(key: Key, rows: Iterable<Input>, timerValues: TimerValues): Emitted<Output>;

  /** Handles one timer that is due. */
  handleExpiredTimer?(
    key: Key,
    timerValues: TimerValues,
    expiredTimerInfo: ExpiredTimerInfo,
  ): Emitted<Output>;

  /** Handles one pair of the initial state, before any row. It emits nothing. */
  handleInitialState?(key: Key, initialState: InitialState, timerValues: TimerValues): void;

  /** Frees what `init` acquired. State and timers are out of reach here. */
  close?(): void;
}
