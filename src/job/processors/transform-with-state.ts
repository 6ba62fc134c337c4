import type { FrameLike } from '../../schema/frames/frame.js';
import { nestedColumnRemedy } from '../../schema/rows/columns.js';
import { checkAvroNames } from '../../state/evolution/avro.js';
import { checkOptions, invalidArgument } from '../../support/arguments.js';
import { TwsError } from '../../support/tws-error.js';
import { readCallingOptions, type CallingOptions } from '../calling-options.js';
import { checkTimeColumn, columnType } from '../column-type.js';
import type { Job } from '../job.js';
import { keyStructOf, type KeySpec } from '../key-spec.js';
import { toTimeMode, type TimeMode } from '../modes.js';
import { nodesOf, type EventTime, type PlanNode, type ProcessorNode, type Shape } from '../plan.js';
import { eventTimeRemedy } from '../query/shape.js';
import { INPUT_OPTIONS, shortForm, type JobOptions } from '../short-form.js';
import { schemasOf } from './define-processor.js';
import type { WithState } from './definition-types.js';
import type { AnyProcessor, PandasStatefulProcessor } from './pandas-stateful-processor.js';
import type { StatefulProcessor } from './stateful-processor.js';

/** The options of `transformWithState`. */
export interface TransformWithStateOptions<
  Key = unknown,
  Input = unknown,
  Output = unknown,
  InitialState = unknown,
  State = unknown,
> extends JobOptions {
  /** Makes a processor. As in Spark, each partition of each batch gets a fresh one. */
  processor: () => StatefulProcessor<Key, Input, Output, InitialState> & WithState<State>;
  /** Which clock fires timers. `'None'` by default. */
  timeMode?: TimeMode;
  /** `[key, state]` pairs for `handleInitialState`, handled in batch 0. */
  initialState?: Iterable<readonly [NoInfer<Key>, NoInfer<InitialState>]>;
  /** An output column that holds event time. A row emitted at or before the late-row watermark fails the batch. */
  eventTimeColumnName?: string;
  /** The most rows in one frame, for a `PandasStatefulProcessor`: 10,000 by default. Each key is counted apart. */
  maxRecordsPerBatch?: number;
}

/** Describes a query that runs a `StatefulProcessor` on rows grouped by key. */
export function transformWithState<Key, Input, Output, InitialState, State = unknown>(
  options: TransformWithStateOptions<Key, Input, Output, InitialState, State>,
): Job<Key, Input, Output, State>;
/** Describes a query that runs a `PandasStatefulProcessor` on rows grouped by key. */
export function transformWithState<Key, Input, Output, InitialState>(
  options: Omit<TransformWithStateOptions<Key, Input, Output, FrameLike<InitialState>>, 'processor'> & {
    processor: () => PandasStatefulProcessor<Key, Input, Output, InitialState>;
  },
): Job<Key, Input, Output>;
export function transformWithState(
  options: Omit<TransformWithStateOptions, 'processor'> & { processor: () => AnyProcessor },
): Job {
  checkOptions('transformWithState', options, [...PROCESSOR_OPTIONS, ...INPUT_OPTIONS]);
  return shortForm(options, (input, key) => processorNode(input, key, options));
}

export const PROCESSOR_OPTIONS = [
  'processor',
  'timeMode',
  'initialState',
  'eventTimeColumnName',
  'maxRecordsPerBatch',
  'outputStructType',
  'outputMode',
];

export function processorNode(
  input: PlanNode,
  key: KeySpec,
  options: CallingOptions & {
    processor: () => AnyProcessor;
    timeMode?: unknown;
    eventTimeColumnName?: string;
  },
): ProcessorNode {
  const { processor, eventTimeColumnName: column } = options;
  if (typeof processor !== 'function' || /^class\b/.test(String(processor))) {
    throw invalidArgument(
      'processor',
      'a function that makes one, such as () => new MyProcessor(), or myProcessor without brackets if defineProcessor made that',
      processor,
    );
  }
  const { inputType, outputType } = schemasOf(processor);
  // A column that the stream lacks would read as null in every row.
  for (const name of (input.shape.type && inputType?.fieldNames()) ?? [])
    columnType("The processor's inputStructType", name, input.shape.type!);
  const { outputStructType = outputType } = options;
  const common = readCallingOptions('transformWithState', input, key, { ...options, outputStructType });
  checkAvroNames('The grouping key', keyStructOf(key), key.types ? undefined : nestedColumnRemedy);
  const { shape } = common;
  return {
    ...common,
    kind: 'processor',
    shape:
      column === undefined ? shape : { type: shape.type, eventTimes: [outputTime(input, column, shape)] },
    processor,
    userFunction: processor,
    timeMode: toTimeMode(options.timeMode),
    outputTimeColumn: column,
  };
}

/** The column takes over the delay of the nearest watermark. */
function outputTime(input: PlanNode, column: string, output: Shape): EventTime {
  checkTimeColumn('eventTimeColumnName', column, output.type);
  const watermark = nodesOf(input).find((node) => node.kind === 'watermark');
  if (watermark) return { column, delayMs: watermark.delayMs };
  throw new TwsError(
    'CANNOT_ASSIGN_EVENT_TIME_COLUMN_WITHOUT_WATERMARK',
    `eventTimeColumnName needs a watermark on the input. ${eventTimeRemedy(input.shape)}`,
  );
}
