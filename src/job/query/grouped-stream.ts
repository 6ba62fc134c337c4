import type { FrameLike } from '../../schema/frames/frame.js';
import type { Schema } from '../../schema/types/data-type.js';
import type { RowOf, ValueOf } from '../../schema/types/value-types.js';
import { checkOptions, invalidArgument } from '../../support/arguments.js';
import type { DurationLike } from '../../time/duration.js';
import type { CallingOptions } from '../calling-options.js';
import {
  GROUP_OPTIONS,
  groupFunctionNode,
  type GroupMethod,
  type GroupOptions,
} from '../groups/group-function-node.js';
import type { FramesFunction, GroupStateOptions, RowsFunction } from '../groups/group-functions.js';
import type { KeySpec } from '../key-spec.js';
import type { OutputMode } from '../modes.js';
import type { PlanNode } from '../plan.js';
import type { DefinedState, ProcessorFactory, ValueOr } from '../processors/definition-types.js';
import type { AnyProcessor, PandasStatefulProcessor } from '../processors/pandas-stateful-processor.js';
import type { Emitted, StatefulProcessor } from '../processors/stateful-processor.js';
import {
  PROCESSOR_OPTIONS,
  processorNode,
  type TransformWithStateOptions,
} from '../processors/transform-with-state.js';
import type { BuiltInVariables, GroupVariables, UnknownVariables } from '../state-types.js';
import { aggregateNode, readWindow } from './aggregate-node.js';
import type {
  AggregatedRow,
  AggregateText,
  KeyOf,
  Named,
  Takes,
  TimeColumn,
  TimeWindow,
  Written,
} from './stream-types.js';
import type { Stream } from './stream.js';

/** Makes the stream that ends in `node`. */
type Then<Sources> = <Next, State>(node: PlanNode) => Stream<Next, Sources, State>;

/** Rows that are grouped by key, and wait for the operator that takes each group. */
export class GroupedStream<Row, Chosen, Sources, State> {
  readonly #input: PlanNode;
  readonly #key: KeySpec;
  readonly #then: Then<Sources>;

  /** @internal */
  constructor(input: PlanNode, key: KeySpec, then: Then<Sources>) {
    [this.#input, this.#key, this.#then] = [input, key, then];
  }

  /** Runs a processor from `defineProcessor` on each group. */
  transformWithState<
    Key,
    Input,
    Output,
    InitialState,
    Variables,
    Reads,
    const OutputSchema extends Schema = Schema,
  >(
    options: Partial<ProcessorOptions<Key, InitialState, OutputSchema, ValueOr<OutputSchema, Output>>> & {
      processor: ProcessorFactory<Key, Input, Output, InitialState, Variables, Reads>;
    } & NoInfer<Takes<Row, KeyOf<Row, Chosen>, Key, Reads>>,
  ): Stream<ValueOr<OutputSchema, Output>, Sources, State & DefinedState<Variables>>;
  /** Runs a `StatefulProcessor` on each group. */
  transformWithState<
    const OutputSchema extends Schema,
    Key = KeyOf<Row, Chosen>,
    Input = Row,
    InitialState = unknown,
  >(
    options: ProcessorOptions<Key, InitialState, OutputSchema> & {
      processor: () => StatefulProcessor<Key, Input, unknown, InitialState>;
    } & NoInfer<Takes<Row, KeyOf<Row, Chosen>, Key, Input>>,
  ): Stream<RowOf<OutputSchema>, Sources, State & UnknownVariables>;
  /** Runs a `PandasStatefulProcessor` on each group. */
  transformWithState<
    const OutputSchema extends Schema,
    Output,
    Key = KeyOf<Row, Chosen>,
    Input = Row,
    InitialState = unknown,
  >(
    options: ProcessorOptions<Key, FrameLike<InitialState>, OutputSchema> & {
      processor: () => PandasStatefulProcessor<Key, Input, Output, InitialState>;
    } & NoInfer<Takes<Row, KeyOf<Row, Chosen>, Key, Input>>,
  ): Stream<RowOf<OutputSchema>, Sources, State & UnknownVariables>;
  transformWithState(options: CallingOptions & { processor: () => AnyProcessor }): unknown {
    this.#check('transformWithState', options, PROCESSOR_OPTIONS);
    return this.#thenTyped(processorNode(this.#input, this.#key, options));
  }

  /** Calls `func` once for each key of each batch, with the key's rows as frames. */
  applyInPandasWithState<
    Value extends ValueOf<StateSchema>,
    const StateSchema extends Schema,
    const OutputSchema extends Schema,
    Key = KeyOf<Row, Chosen>,
    Input = Row,
  >(
    options: GroupStateOptions<StateSchema, Value> &
      FramesFunction<Key, Input, StateSchema, Value> &
      Emitting<OutputSchema> &
      NoInfer<Takes<Row, KeyOf<Row, Chosen>, Key, Input>>,
  ): Stream<RowOf<OutputSchema>, Sources, State & GroupVariables<StateSchema, Value>> {
    return this.#callFunction('applyInPandasWithState', options);
  }

  /** Calls `func` once for each key of each batch, with the key's rows. */
  flatMapGroupsWithState<
    Value extends ValueOf<StateSchema>,
    const StateSchema extends Schema,
    const OutputSchema extends Schema,
    Key = KeyOf<Row, Chosen>,
    Input = Row,
  >(
    options: GroupStateOptions<StateSchema, Value> &
      RowsFunction<Key, Input, StateSchema, Value, NoInfer<Emitted<Written<OutputSchema>>>> &
      Emitting<OutputSchema> &
      NoInfer<Takes<Row, KeyOf<Row, Chosen>, Key, Input>>,
  ): Stream<RowOf<OutputSchema>, Sources, State & GroupVariables<StateSchema, Value>> {
    return this.#callFunction('flatMapGroupsWithState', options);
  }

  /** The same with a function that returns exactly one row. The query's output mode has to be `'Update'`. */
  mapGroupsWithState<
    Value extends ValueOf<StateSchema>,
    const StateSchema extends Schema,
    const OutputSchema extends Schema,
    Key = KeyOf<Row, Chosen>,
    Input = Row,
  >(
    options: GroupStateOptions<StateSchema, Value> &
      RowsFunction<Key, Input, StateSchema, Value, NoInfer<Written<OutputSchema>>> &
      Omit<Emitting<OutputSchema>, 'outputMode'> &
      NoInfer<Takes<Row, KeyOf<Row, Chosen>, Key, Input>>,
  ): Stream<RowOf<OutputSchema>, Sources, State & GroupVariables<StateSchema, Value>> {
    return this.#callFunction('mapGroupsWithState', options);
  }

  /** Also groups by the windows that `column` falls in. They start at epoch 0, and every `slide` (by default `length`) from there. */
  window(
    column: TimeColumn<Row> | (Row extends { window: TimeWindow } ? 'window' : never),
    length: DurationLike,
    options: { slide?: DurationLike } = {},
  ): WindowedStream<Row, Chosen, Sources, State> {
    const window = readWindow(this.#input.shape, column, length, options);
    return { agg: (aggregates) => this.#then(aggregateNode(this.#input, this.#key, window, aggregates)) };
  }

  /** One row for each key, with its columns and a column for each aggregate, such as `{ total: 'sum(amount)' }`. */
  agg<const Aggregates extends Record<string, AggregateText<Row>>>(
    aggregates: Aggregates,
  ): Stream<
    AggregatedRow<Row, Pick<Row, Named<Chosen> & keyof Row>, Aggregates>,
    Sources,
    State & BuiltInVariables<'aggregates'>
  > {
    return this.#then(aggregateNode(this.#input, this.#key, undefined, aggregates));
  }

  #callFunction<Next, NextState>(
    method: GroupMethod,
    options: GroupOptions,
  ): Stream<Next, Sources, NextState> {
    this.#check(method, options, GROUP_OPTIONS[method]);
    return this.#thenTyped(groupFunctionNode(method, this.#input, this.#key, options));
  }

  #check(method: string, options: CallingOptions, known: readonly string[]): void {
    checkOptions(method, options, known);
    if (this.#key.columns.length === 0)
      throw invalidArgument(`The groupBy of ${method}`, 'one column or more', []);
  }

  #thenTyped<Next, NextState>(node: PlanNode): Stream<Next, Sources, NextState> {
    if (node.shape.type) return this.#then(node);
    throw invalidArgument(
      'outputStructType',
      "a list of columns, such as 'id long', for the steps after it",
      undefined,
    );
  }
}

/** Rows that are grouped by window and key. */
export interface WindowedStream<Row, Chosen, Sources, State> {
  /** One row for each window and key, with `window`, the key's columns, and a column for each aggregate. */
  agg<const Aggregates extends Record<string, AggregateText<Row>>>(
    aggregates: Aggregates,
  ): Stream<
    AggregatedRow<Row, { window: TimeWindow } & Pick<Row, Named<Chosen> & keyof Row>, Aggregates>,
    Sources,
    State & BuiltInVariables<'aggregates'>
  >;
}

interface Emitting<OutputSchema> {
  /** The columns of the rows that it emits. */
  outputStructType: OutputSchema;
  /** The operator's own, which is apart from the query's: `'Append'` by default. */
  outputMode?: OutputMode;
}

interface ProcessorOptions<Key, InitialState, OutputSchema, Output = RowOf<OutputSchema>>
  extends
    Emitting<OutputSchema>,
    Pick<
      TransformWithStateOptions<Key, unknown, unknown, InitialState>,
      'timeMode' | 'initialState' | 'maxRecordsPerBatch'
    > {
  /** The output column that is event time for the steps after it. A row that would be late for them fails the batch. */
  eventTimeColumnName?: NoInfer<TimeColumn<Output>>;
}
