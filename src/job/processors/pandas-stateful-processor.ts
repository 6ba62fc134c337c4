import type { Frame, FrameLike } from '../../schema/frames/frame.js';
import type { StatefulProcessorHandle } from './handle.js';
import type { Emitted, ExpiredTimerInfo, StatefulProcessor, TimerValues } from './stateful-processor.js';

/** A `StatefulProcessor` with frames in place of rows, in and out. `Input` and `Output` are the types of one row. */
export abstract class PandasStatefulProcessor<
  Key = unknown,
  Input = Record<string, unknown>,
  Output = Record<string, unknown>,
  InitialState = Record<string, unknown>,
> {
  /** What tells it from a row processor. A plain object needs this field too. */
  readonly usesFrames = true as const;

  /** Only carries the types for the compiler; it has no value. */
  declare readonly '~types'?: { key: Key; input: Input; output: Output; initialState: InitialState };

  /** Declares the state variables. Keep the handle if you need timers. */
  abstract init(handle: StatefulProcessorHandle): void;

  /** Handles one key's rows, in one frame or several, which can be read only once. */
  abstract handleInputRows(
    key: Key,
    frames: Iterable<Frame<Input>>,
    timerValues: TimerValues,
  ): Emitted<FrameLike<Output>>;

  /** Handles one timer that is due. */
  handleExpiredTimer?(
    key: Key,
    timerValues: TimerValues,
    expiredTimerInfo: ExpiredTimerInfo,
  ): Emitted<FrameLike<Output>>;

  /** Handles one pair of the initial state, before any row. It emits nothing. */
  handleInitialState?(key: Key, initialState: Frame<InitialState>, timerValues: TimerValues): void;

  /** Frees what `init` acquired. State and timers are out of reach here. */
  close?(): void;
}

/** Either kind, as the engine sees it. */
export type AnyProcessor = Omit<StatefulProcessor, 'usesFrames'> & { readonly usesFrames?: boolean };
