// From what is given to defineProcessor, to the types of its handlers and of the processor that it makes.
import type { Row } from '../../schema/rows/row.js';
import type { Schema } from '../../schema/types/data-type.js';
import type { ValueOf, WriteOf } from '../../schema/types/value-types.js';
import type { DurationLike } from '../../time/duration.js';
import type { AsStruct, StateKind, VariableTypes } from '../state-types.js';
import type { StatefulProcessorHandle, StateOptions } from './handle.js';
import type { ListState, MapState, ValueState } from './state.js';
import type { Emitted, ExpiredTimerInfo, StatefulProcessor, TimerValues } from './stateful-processor.js';

/** One state variable. `ttl` needs `timeMode: 'ProcessingTime'`. */
export type VariableDefinition = StateOptions &
  ({ value: Schema } | { list: Schema } | { map: readonly [key: Schema, value: Schema] });

/** A `ValueState`, `ListState` or `MapState` for each variable, by its name. */
export type StateObjects<Variables> = {
  readonly [Name in keyof Variables]: Variables[Name] extends { value: infer S }
    ? ValueState<ValueOf<S>, WriteOf<S, ValueOf<S>>>
    : Variables[Name] extends { list: infer S }
      ? ListState<ValueOf<S>, WriteOf<S, ValueOf<S>>>
      : Variables[Name] extends { map: readonly [infer K, infer S] }
        ? MapState<ValueOf<K>, ValueOf<S>, WriteOf<K, ValueOf<K>>, WriteOf<S, ValueOf<S>>>
        : never;
};

type Shown<Definition, S> = Definition extends { ttl: 0 }
  ? AsStruct<S, ValueOf<S>>
  : Definition extends { ttl: DurationLike }
    ? { value: AsStruct<S, ValueOf<S>>; ttlExpirationMs: number }
    : AsStruct<S, ValueOf<S>>;

type TypesOf<Kind extends StateKind, Definition, S, K = never> = VariableTypes<
  Kind,
  ValueOf<S>,
  WriteOf<S, ValueOf<S>>,
  Shown<Definition, S>,
  ValueOf<K>,
  WriteOf<K, ValueOf<K>>,
  AsStruct<K, ValueOf<K>>
>;

/** The types of a processor's variables by name, for the testers and the matchers. */
export type DefinedState<Variables> = {
  [Name in keyof Variables]: Variables[Name] extends { value: infer S }
    ? TypesOf<'value', Variables[Name], S>
    : Variables[Name] extends { list: infer S }
      ? TypesOf<'list', Variables[Name], S>
      : Variables[Name] extends { map: readonly [infer K, infer S] }
        ? TypesOf<'map', Variables[Name], S, K>
        : never;
};

/** A struct as it is written by name. */
type Fields<S, Fallback> =
  unknown extends ValueOf<S> ? Fallback : Exclude<WriteOf<S, ValueOf<S>>, Row | readonly unknown[]>;

/** What a test may hand over: the columns in any form that they take, and any others. */
export type GivenInput<S, Input> = unknown extends ValueOf<S> ? Input : InputRow<S>;

// It has a name so that a compile error shows the schema, and not every way to write its row.
type InputRow<S> = Fields<S, never> | (Fields<S, never> & Record<string, unknown>);

/** A row that a handler may emit: the columns of the output schema, in any form that they take. */
export type EmittedRow<S, Output> = Fields<S, Output>;

/** The type of a schema's values, or `Fallback` if there is no schema that the compiler can read. */
export type ValueOr<S, Fallback> = unknown extends ValueOf<S> ? Fallback : ValueOf<S>;

/** `this` in a handler. */
export interface ProcessorContext<Variables> {
  /** The variables, for the current key. */
  readonly state: StateObjects<Variables>;
  /** For timers. */
  readonly handle: StatefulProcessorHandle;
}

export interface ProcessorDefinition<
  KeySchema,
  InputSchema,
  OutputSchema,
  Variables,
  Key,
  Input,
  Output,
  InitialState,
> {
  /** The key's schema, such as `'string'`. */
  keyType?: KeySchema;
  /** The columns that the handlers read. Rows may have more, which the handlers do not see. */
  inputStructType?: InputSchema;
  /** The columns of the rows that the handlers emit. A job takes its output schema from here. */
  outputStructType?: OutputSchema;
  /** Each variable by its name: `{ value: schema }`, `{ list: schema }` or `{ map: [keySchema, valueSchema] }`. */
  state?: Variables;
  /** Runs once the variables are declared, for instance to call `deleteIfExists`. */
  init?(this: ProcessorContext<Variables>, handle: StatefulProcessorHandle): void;
  /** Handles one key's rows, which can be read only once. */
  handleInputRows(
    this: ProcessorContext<Variables>,
    key: ValueOr<KeySchema, Key>,
    rows: Iterable<ValueOr<InputSchema, Input>>,
    timerValues: TimerValues,
  ): Emitted<EmittedRow<OutputSchema, Output>>;
  /** Handles one timer that is due. */
  handleExpiredTimer?(
    this: ProcessorContext<Variables>,
    key: ValueOr<KeySchema, Key>,
    timerValues: TimerValues,
    expiredTimerInfo: ExpiredTimerInfo,
  ): Emitted<EmittedRow<OutputSchema, Output>>;
  /** Handles one pair of the initial state, before any row. It emits nothing. */
  handleInitialState?(
    this: ProcessorContext<Variables>,
    key: ValueOr<KeySchema, Key>,
    initialState: InitialState,
    timerValues: TimerValues,
  ): void;
  /** Frees what `init` acquired. State and timers are out of reach here. */
  close?(this: ProcessorContext<Variables>): void;
}

/** Only carries the types of a processor's variables for the compiler. */
export interface WithState<State> {
  readonly '~state'?: State;
}

/** What `defineProcessor` returns: a function that makes a processor. */
export interface ProcessorFactory<Key, Input, Output, InitialState, Variables, Reads = Input> {
  (): StatefulProcessor<Key, Input, Output, InitialState> &
    WithState<DefinedState<Variables>> &
    ProcessorContext<Variables>;
  /** Only carries the type of the rows that its handlers see; it has no value. */
  readonly '~reads': Reads;
}
