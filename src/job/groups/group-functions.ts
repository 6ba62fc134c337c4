import type { Frame, FrameLike } from '../../schema/frames/frame.js';
import type { Schema } from '../../schema/types/data-type.js';
import type { Covers, RowOf, ValueOf, WriteOf } from '../../schema/types/value-types.js';
import { checkOptions } from '../../support/arguments.js';
import type { Job } from '../job.js';
import type { Emitted } from '../processors/stateful-processor.js';
import { INPUT_OPTIONS, shortForm, type JobOptions } from '../short-form.js';
import type { GroupVariables } from '../state-types.js';
import {
  GROUP_OPTIONS,
  groupFunctionNode,
  type GroupMethod,
  type GroupOptions,
} from './group-function-node.js';
import type { GroupState, GroupStateTimeout } from './group-state.js';

export interface GroupStateOptions<StateSchema, State> {
  /** The schema of the one value that each key has. */
  stateStructType: StateSchema & Covers<StateSchema, State>;
  /** `'NoTimeout'` by default. Late rows are dropped only under `'EventTimeTimeout'`, which needs a watermark. */
  timeoutConf?: GroupStateTimeout;
}

export interface FramesFunction<Key, Input, StateSchema, State> {
  /** On a timeout, `frames` holds one empty frame. */
  func: (
    key: Key,
    frames: Iterable<Frame<Input>>,
    state: GroupState<State, WriteOf<StateSchema, State>>,
  ) => Emitted<FrameLike | object>;
  /** Where frames are cut: 10,000 rows by default. As in Spark, one count runs over all keys of a partition. */
  maxRecordsPerBatch?: number;
}

export interface RowsFunction<Key, Input, StateSchema, State, Result> {
  /** On a timeout, `rows` is empty. */
  func: (key: Key, rows: Iterable<Input>, state: GroupState<State, WriteOf<StateSchema, State>>) => Result;
  /** `[key, value]` pairs, stored in batch 0. `func` is called for each of these keys, even without rows. */
  initialState?: Iterable<readonly [NoInfer<Key>, NoInfer<WriteOf<StateSchema, State>>]>;
  /** If true, `func` is not called for a key that has initial state and no rows. */
  skipEmittingInitialStateKeys?: boolean;
}

interface GroupJobOptions<StateSchema, State, InputSchema>
  extends Omit<JobOptions, 'inputStructType'>, GroupStateOptions<StateSchema, State> {
  /** If given, input rows are checked against it and copied. It also gives the key its types. */
  inputStructType?: InputSchema;
}

/** Describes a query that calls `func` once for each key of each batch, with the key's rows as frames. */
export function applyInPandasWithState<
  Key,
  State extends ValueOf<StateSchema>,
  const StateSchema extends Schema,
  const OutputSchema extends Schema,
  const InputSchema extends Schema = Schema,
  Input = RowOf<InputSchema>,
>(
  options: GroupJobOptions<StateSchema, State, InputSchema> &
    FramesFunction<Key, Input, StateSchema, State> & {
      /** Each frame that `func` emits must have exactly these columns. */
      outputStructType: OutputSchema;
    },
): Job<Key, WriteOf<InputSchema, Input>, RowOf<OutputSchema>, GroupVariables<StateSchema, State>> {
  return groupJob('applyInPandasWithState', options);
}

/** Describes a query that calls `func` once for each key of each batch, with the key's rows. */
export function flatMapGroupsWithState<
  Key,
  Output,
  State extends ValueOf<StateSchema>,
  const StateSchema extends Schema,
  const InputSchema extends Schema = Schema,
  Input = RowOf<InputSchema>,
>(
  options: GroupJobOptions<StateSchema, State, InputSchema> &
    RowsFunction<Key, Input, StateSchema, State, Emitted<Output>>,
): Job<Key, WriteOf<InputSchema, Input>, Output, GroupVariables<StateSchema, State>> {
  return groupJob('flatMapGroupsWithState', options);
}

/** `flatMapGroupsWithState` with a function that returns exactly one row. Its output mode is `'Update'`. */
export function mapGroupsWithState<
  Key,
  Output,
  State extends ValueOf<StateSchema>,
  const StateSchema extends Schema,
  const InputSchema extends Schema = Schema,
  Input = RowOf<InputSchema>,
>(
  options: GroupJobOptions<StateSchema, State, InputSchema> &
    RowsFunction<Key, Input, StateSchema, State, Output> & { outputMode?: never },
): Job<Key, WriteOf<InputSchema, Input>, Output, GroupVariables<StateSchema, State>> {
  return groupJob('mapGroupsWithState', options);
}

function groupJob<Key, Input, Output, State>(
  method: GroupMethod,
  options: JobOptions & GroupOptions,
): Job<Key, Input, Output, State> {
  checkOptions(method, options, [...GROUP_OPTIONS[method], ...INPUT_OPTIONS]);
  return shortForm(options, (input, key) => groupFunctionNode(method, input, key, options));
}
