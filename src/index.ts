export { TwsError } from './support/tws-error.js';

export type { DurationLike } from './time/duration.js';
export type { TimeLike } from './time/time.js';

export {
  ArrayType,
  DataType,
  MapType,
  StructField,
  StructType,
  type Schema,
} from './schema/types/data-type.js';
export type { Infer } from './schema/types/ddl-inference.js';
export { frameLength, toFrame, toRows, type Frame, type FrameLike } from './schema/frames/frame.js';
export { inferSchema } from './schema/types/infer-schema.js';
export { Row } from './schema/rows/row.js';
export { showString, type ShowOptions } from './schema/show/show-string.js';
export { withBigInt } from './schema/types/with-big-int.js';

export type { StateEncoding } from './state/evolution/schema-change.js';

export {
  applyInPandasWithState,
  flatMapGroupsWithState,
  mapGroupsWithState,
} from './job/groups/group-functions.js';
export type { GroupState, GroupStateTimeout } from './job/groups/group-state.js';
export { defineProcessor } from './job/processors/define-processor.js';
export type { QueryInfo, StatefulProcessorHandle, StateOptions } from './job/processors/handle.js';
export type { Job } from './job/job.js';
export type { WatermarkOptions } from './job/short-form.js';
export type { OutputMode, TimeMode } from './job/modes.js';
export { PandasStatefulProcessor } from './job/processors/pandas-stateful-processor.js';
export type { ListState, MapState, ValueState } from './job/processors/state.js';
export {
  StatefulProcessor,
  type Emitted,
  type ExpiredTimerInfo,
  type TimerValues,
} from './job/processors/stateful-processor.js';
export type { GroupedStream, WindowedStream } from './job/query/grouped-stream.js';
export { readStream, type Stream } from './job/query/stream.js';
export { TestGroupState, type TestGroupStateOptions } from './job/groups/test-group-state.js';
export { transformWithState, type TransformWithStateOptions } from './job/processors/transform-with-state.js';

export type { Checkpoint } from './engine/checkpoint/format.js';
export type { ForeachWriter } from './engine/io/sinks.js';
export { applyInPandas, cogroup } from './engine/stateless.js';

export type { StreamingQueryListener, StreamingQueryProgress } from './inspect/progress.js';
export type { ReadStateOptions } from './inspect/reader-options.js';
export type { StateMetadata } from './inspect/state-metadata.js';
export type { TimelineStep } from './inspect/timeline/steps.js';
export type { Timeline } from './inspect/timeline/timeline.js';

export type { OperatorTester } from './testers/operator-tester.js';
export { StreamTester, type BatchOptions, type StreamTesterOptions } from './testers/stream-tester.js';
export { TwsTester, type TwsTesterOptions } from './testers/tws-tester.js';
