// A job of one operator as one flat record, for the command and the bridge.
import type { StructType } from '../schema/types/data-type.js';
import { TwsError } from '../support/tws-error.js';
import type { InitialPair } from './initial-state.js';
import { planOf } from './job.js';
import type { KeySpec } from './key-spec.js';
import type { OutputMode, TimeMode } from './modes.js';
import { nodesOf, type EventTime, type GroupFunction } from './plan.js';
import type { AnyProcessor } from './processors/pandas-stateful-processor.js';

export interface JobSpec {
  readonly logic: { readonly processor: () => AnyProcessor } | GroupFunction;
  readonly key: KeySpec;
  readonly timeMode: TimeMode;
  readonly outputMode: OutputMode;
  readonly watermark: EventTime | undefined;
  readonly inputType: StructType | undefined;
  readonly outputType: StructType | undefined;
  readonly initialState: readonly InitialPair[];
  readonly maxRecordsPerBatch: number;
  readonly outputTimeColumn: string | undefined;
}

export function specOf(job: unknown): JobSpec {
  const { root } = planOf(job);
  const isShort = nodesOf(root).every((node) => node === root || ['source', 'watermark'].includes(node.kind));
  if (!isShort || (root.kind !== 'processor' && root.kind !== 'groupFunction'))
    throw new TwsError('UNSUPPORTED_OPERATION', 'This takes only a job of one operator.');
  const { type, eventTimes } = root.inputs[0]!.shape;
  return {
    ...root,
    logic: root,
    watermark: eventTimes[0],
    inputType: type,
    outputType: root.shape.type,
    outputTimeColumn: root.kind === 'processor' ? root.outputTimeColumn : undefined,
  };
}
