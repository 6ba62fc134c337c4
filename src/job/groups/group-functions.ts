import { checkOptions, invalidArgument } from '../../support/arguments.js';
import { TwsError } from '../../support/tws-error.js';
import { toType, type Schema } from '../../schema/types/data-type.js';
import type { Frame, FrameLike } from '../../schema/frames/frame.js';
import type { Covers, RowOf, ValueOf, WriteOf } from '../../schema/types/value-types.js';
import { checkSynchronous } from '../callback-checks.js';
import { TIME_MODE_OF, toTimeoutConf, type GroupState, type GroupStateTimeout } from './group-state.js';
import { toInitialPairs } from '../initial-state.js';
import {
  createJob,
  JOB_OPTIONS,
  readJobOptions,
  type GroupFunction,
  type Job,
  type JobOptions,
  type JobSpec,
} from '../job.js';
import type { Emitted } from '../processors/stateful-processor.js';

interface GroupJobOptions<StateSchema, State, InputSchema> extends Omit<JobOptions, 'inputStructType'> {
  /** The schema of the one value that each key has. */
  stateStructType: StateSchema & Covers<StateSchema, State>;
  /** If given, input rows are checked against it and copied. It also gives the key its types. */
  inputStructType?: InputSchema;
  /** `'NoTimeout'` by default. Late rows are dropped only under `'EventTimeTimeout'`, which needs a watermark. */
  timeoutConf?: GroupStateTimeout;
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
  options: GroupJobOptions<StateSchema, State, InputSchema> & {
    /** On a timeout, `frames` holds one empty frame. */
    func: (
      key: Key,
      frames: Iterable<Frame<Input>>,
      state: GroupState<State, WriteOf<StateSchema, State>>,
    ) => Emitted<FrameLike | object>;
    /** Each frame that `func` emits must have exactly these columns. */
    outputStructType: OutputSchema;
    /** Where frames are cut: 10,000 rows by default. As in Spark, one count runs over all keys of a partition. */
    maxRecordsPerBatch?: number;
  },
): Job<Key, WriteOf<InputSchema, Input>, RowOf<OutputSchema>> {
  checkOptions('applyInPandasWithState', options, [...GROUP_OPTIONS, 'maxRecordsPerBatch']);
  if (options.outputStructType === undefined)
    throw invalidArgument('outputStructType', "a list of columns, such as 'id long'", undefined);
  return createJob(readGroupJob('applyInPandasWithState', options, true));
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
  options: GroupJobOptions<StateSchema, State, InputSchema> & {
    /** On a timeout, `rows` is empty. */
    func: (
      key: Key,
      rows: Iterable<Input>,
      state: GroupState<State, WriteOf<StateSchema, State>>,
    ) => Emitted<Output>;
    /** `[key, value]` pairs, stored in batch 0. `func` is called for each of these keys, even without rows. */
    initialState?: Iterable<readonly [NoInfer<Key>, NoInfer<WriteOf<StateSchema, State>>]>;
  },
): Job<Key, WriteOf<InputSchema, Input>, Output> {
  checkOptions('flatMapGroupsWithState', options, [...GROUP_OPTIONS, 'initialState']);
  return createJob({
    ...readGroupJob('flatMapGroupsWithState', options, false),
    initialState: toInitialPairs(options.initialState),
  });
}

const GROUP_OPTIONS = ['func', 'stateStructType', 'timeoutConf', ...JOB_OPTIONS];

function readGroupJob(
  operator: string,
  options: JobOptions & { func: unknown; stateStructType: unknown; timeoutConf?: unknown },
  usesFrames: boolean,
): JobSpec {
  checkSynchronous('func', options.func);
  const common = readJobOptions(options);
  const timeoutConf = toTimeoutConf(options.timeoutConf);
  if (common.outputMode === 'Complete')
    throw invalidArgument(`The outputMode of ${operator}`, "'Append' or 'Update'", options.outputMode);
  if (timeoutConf === 'EventTimeTimeout' && !common.watermark) {
    throw new TwsError(
      'CANNOT_WITHOUT',
      "timeoutConf 'EventTimeTimeout' needs a watermark. Add the option watermark: { column, delay }.",
    );
  }
  const stateType = toType('stateStructType', options.stateStructType);
  return {
    ...common,
    logic: { func: options.func as GroupFunction['func'], usesFrames, stateType, timeoutConf },
    timeMode: TIME_MODE_OF[timeoutConf],
    initialState: [],
    outputTimeColumn: undefined,
  };
}
