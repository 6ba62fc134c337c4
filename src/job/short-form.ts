// A short form is a query of one source, perhaps a watermark, and one operator.
import { toStructType, type Schema } from '../schema/types/data-type.js';
import { checkOptions } from '../support/arguments.js';
import type { DurationLike } from '../time/duration.js';
import { createJob, type Job } from './job.js';
import { readKeySpec, type KeySpec } from './key-spec.js';
import type { OutputMode } from './modes.js';
import { sourceNode, type GroupFunctionNode, type PlanNode, type ProcessorNode } from './plan.js';
import { watermarkNode } from './query/watermark-node.js';

/** How a job's watermark follows its rows. */
export interface WatermarkOptions {
  /** The input column that holds event time. */
  column: string;
  /** How far the watermark stays behind the latest event time. */
  delay: DurationLike;
}

/** What every kind of job says about its input and output. */
export interface JobOptions {
  /** One column, whose value is the key, or an array of columns, which gives an array as the key. */
  groupBy: string | readonly string[];
  /** Makes the watermark follow the rows. Without it, the watermark stays at 0. */
  watermark?: WatermarkOptions;
  /** If given, input rows are checked against it and copied. It also gives the key its types. */
  inputStructType?: Schema;
  /** If given, output rows are checked against it and copied. */
  outputStructType?: Schema;
  /** `'Append'` by default. As in Spark, it does not change the output. */
  outputMode?: OutputMode;
}

/** The options that stand for the steps before the operator. */
export const INPUT_OPTIONS = ['groupBy', 'watermark', 'inputStructType'];

export function shortForm<Key, Input, Output, State>(
  { groupBy, watermark, inputStructType }: JobOptions,
  operatorOn: (input: PlanNode, key: KeySpec) => ProcessorNode | GroupFunctionNode,
): Job<Key, Input, Output, State> {
  const schemaName = 'inputStructType';
  const type = inputStructType === undefined ? undefined : toStructType(schemaName, inputStructType);
  const key = readKeySpec(groupBy, type);
  let input: PlanNode = sourceNode(type, schemaName);
  if (watermark !== undefined) {
    checkOptions('watermark', watermark, ['column', 'delay']);
    input = watermarkNode('watermark', input, watermark.column, watermark.delay);
  }
  const root = operatorOn(input, key);
  // The query's own mode can be Complete only after an aggregation.
  return createJob({ root, outputMode: root.outputMode === 'Complete' ? 'Append' : root.outputMode });
}
