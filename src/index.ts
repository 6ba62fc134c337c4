export { TwsError } from './errors/tws-error.js';

export type { DurationLike } from './time/duration.js';
export type { TimeLike } from './time/time.js';

export { ArrayType, DataType, MapType, StructField, StructType, type Schema } from './schema/data-type.js';
export type { Infer } from './schema/ddl-inference.js';
export { frameLength, toFrame, toRows, type Frame, type FrameLike } from './schema/frames/frame.js';
export { inferSchema } from './schema/infer-schema.js';
export { Row } from './schema/row.js';
export { showString, type ShowOptions } from './schema/show-string.js';
export { withBigInt } from './schema/with-big-int.js';

export type { StateEncoding } from './state/schema-change.js';

export { applyInPandasWithState, flatMapGroupsWithState } from './processor/group-functions.js';
export type { GroupState, GroupStateTimeout } from './processor/group-state.js';
export type { QueryInfo, StatefulProcessorHandle, StateOptions } from './processor/handle.js';
export type { Job, WatermarkOptions } from './processor/job.js';
export type { OutputMode, TimeMode } from './processor/modes.js';
export { PandasStatefulProcessor } from './processor/pandas-stateful-processor.js';
export type { ListState, MapState, ValueState } from './processor/state.js';
export {
  StatefulProcessor,
  type Emitted,
  type ExpiredTimerInfo,
  type TimerValues,
} from './processor/stateful-processor.js';
export { TestGroupState, type TestGroupStateOptions } from './processor/test-group-state.js';
export { transformWithState, type TransformWithStateOptions } from './processor/transform-with-state.js';

export type { Checkpoint } from './engine/checkpoint/format.js';
export type { ForeachWriter } from './engine/sinks.js';
export { applyInPandas, cogroup } from './engine/stateless.js';

export type { StreamingQueryListener, StreamingQueryProgress } from './inspect/progress.js';
export type { ReadStateOptions } from './inspect/reader-options.js';
export type { StateMetadata } from './inspect/state-metadata.js';
export type { TimelineStep } from './inspect/timeline/steps.js';
export type { Timeline } from './inspect/timeline/timeline.js';

export { StreamTester, type BatchOptions, type StreamTesterOptions } from './testers/stream-tester.js';
export { TwsTester, type TwsTesterOptions } from './testers/tws-tester.js';
