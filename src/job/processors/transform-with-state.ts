import { checkOptions, invalidArgument } from '../../support/arguments.js';
import { TwsError } from '../../support/tws-error.js';
import type { FrameLike } from '../../schema/frames/frame.js';
import { checkAvroNames } from '../../state/evolution/avro.js';
import { toInitialPairs } from '../initial-state.js';
import {
  checkTimeColumn,
  createJob,
  JOB_OPTIONS,
  keyStructOf,
  readJobOptions,
  type Job,
  type JobOptions,
} from '../job.js';
import { toTimeMode, type TimeMode } from '../modes.js';
import type { AnyProcessor, PandasStatefulProcessor } from './pandas-stateful-processor.js';
import type { StatefulProcessor } from './stateful-processor.js';

export interface TransformWithStateOptions<
  Key = unknown,
  Input = unknown,
  Output = unknown,
  InitialState = unknown,
> extends JobOptions {
  /** Makes a processor. As in Spark, each partition of each batch gets a fresh one. */
  processor: () => StatefulProcessor<Key, Input, Output, InitialState>;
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
export function transformWithState<Key, Input, Output, InitialState>(
  options: TransformWithStateOptions<Key, Input, Output, InitialState>,
): Job<Key, Input, Output>;
/** Describes a query that runs a `PandasStatefulProcessor` on rows grouped by key. */
export function transformWithState<Key, Input, Output, InitialState>(
  options: Omit<TransformWithStateOptions<Key, Input, Output, FrameLike<InitialState>>, 'processor'> & {
    processor: () => PandasStatefulProcessor<Key, Input, Output, InitialState>;
  },
): Job<Key, Input, Output>;
export function transformWithState(
  options: Omit<TransformWithStateOptions, 'processor'> & { processor: () => AnyProcessor },
): Job {
  checkOptions('transformWithState', options, [
    'processor',
    'timeMode',
    'initialState',
    'eventTimeColumnName',
    'maxRecordsPerBatch',
    ...JOB_OPTIONS,
  ]);
  const { processor, eventTimeColumnName } = options;
  if (typeof processor !== 'function' || /^class\b/.test(String(processor))) {
    throw invalidArgument(
      'processor',
      'a function that makes one, such as () => new MyProcessor()',
      processor,
    );
  }
  const common = readJobOptions(options);
  checkAvroNames('The grouping key', keyStructOf(common.key));
  if (eventTimeColumnName !== undefined) {
    checkTimeColumn('eventTimeColumnName', eventTimeColumnName, common.outputType);
    if (!common.watermark) {
      throw new TwsError(
        'CANNOT_ASSIGN_EVENT_TIME_COLUMN_WITHOUT_WATERMARK',
        'eventTimeColumnName needs a watermark on the input. Add the option watermark: { column, delay }.',
      );
    }
  }
  return createJob({
    ...common,
    logic: { processor },
    timeMode: toTimeMode(options.timeMode),
    initialState: toInitialPairs(options.initialState),
    outputTimeColumn: eventTimeColumnName,
  });
}
