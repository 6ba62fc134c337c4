import type { Schema } from '../../schema/types/data-type.js';
import type { Covers, ValueOf, WriteOf } from '../../schema/types/value-types.js';
import type { DurationLike } from '../../time/duration.js';
import type { TimeLike } from '../../time/time.js';
import type { ListState, MapState, ValueState } from './state.js';

/** The options of a state variable. */
export interface StateOptions {
  /** How long a value lives after it is written. Needs `timeMode: 'ProcessingTime'`. 0 means for ever. */
  ttl?: DurationLike;
}

/** The ids of a running query, from `handle.getQueryInfo()`. */
export interface QueryInfo {
  /** The same over restarts. */
  getQueryId(): string;
  /** New at each restart. */
  getRunId(): string;
  /** From 0. In `TwsTester`, each `test` and each clock move is a batch. */
  getBatchId(): number;
}

/**
 * A processor's access to state and timers. Declare state in `init`; use it, and timers, in the handlers.
 * The type of a value is inferred from a literal DDL string, or taken from a declared type that fits it.
 */
export interface StatefulProcessorHandle {
  /** Declares one value for each key. */
  getValueState<const S extends Schema, T extends ValueOf<S>>(
    name: string,
    schema: S & Covers<S, T>,
    options?: StateOptions,
  ): ValueState<T, WriteOf<S, T>>;
  /** The same with a type that you give, for a schema that the compiler cannot read. */
  getValueState<T>(name: string, schema: Schema, options?: StateOptions): ValueState<NoInfer<T>>;

  /** Declares a list for each key. The schema is that of one element. */
  getListState<const S extends Schema, T extends ValueOf<S>>(
    name: string,
    schema: S & Covers<S, T>,
    options?: StateOptions,
  ): ListState<T, WriteOf<S, T>>;
  /** The same with a type that you give, for a schema that the compiler cannot read. */
  getListState<T>(name: string, schema: Schema, options?: StateOptions): ListState<NoInfer<T>>;

  /** Declares a map for each key. */
  getMapState<const KS extends Schema, const VS extends Schema, K extends ValueOf<KS>, V extends ValueOf<VS>>(
    name: string,
    keySchema: KS & Covers<KS, K>,
    valueSchema: VS & Covers<VS, V>,
    options?: StateOptions,
  ): MapState<K, V, WriteOf<KS, K>, WriteOf<VS, V>>;
  /** The same with types that you give, for schemas that the compiler cannot read. */
  getMapState<K, V>(
    name: string,
    keySchema: Schema,
    valueSchema: Schema,
    options?: StateOptions,
  ): MapState<NoInfer<K>, NoInfer<V>>;

  /** Sets a timer for the current key. It fires once the clock reaches `time`, which may be in the past. */
  registerTimer(time: TimeLike): void;
  /** Removes a timer of the current key, if it is there. */
  deleteTimer(time: TimeLike): void;
  /** The current key's timers, in epoch ms. They are ascending here, but Spark promises no order. */
  listTimers(): IterableIterator<number>;
  /** Drops a variable for all keys. Only in `init`. */
  deleteIfExists(name: string): void;
  /** The ids of the query, its run and the current batch. */
  getQueryInfo(): QueryInfo;
}
