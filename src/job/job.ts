import { checkOptions, checkWholeNumber, invalidArgument } from '../support/arguments.js';
import { showValue, listNames } from '../support/show-value.js';
import { TwsError } from '../support/tws-error.js';
import { isArray, isObject } from '../support/value-kinds.js';
import {
  StructField,
  StructType,
  toStructType,
  type AnyType,
  type Schema,
} from '../schema/types/data-type.js';
import { toDurationMs, type DurationLike } from '../time/duration.js';
import { expandIntervalLiteral } from '../time/interval-literal.js';
import type { GroupState, GroupStateTimeout } from './groups/group-state.js';
import type { InitialPair } from './initial-state.js';
import { toOutputMode, type OutputMode, type TimeMode } from './modes.js';
import type { AnyProcessor } from './processors/pandas-stateful-processor.js';

const SPEC = Symbol.for('tws-tester.JobSpec');

/** A description of a streaming query, which holds no state. Run it with `StreamTester`. */
export interface Job<Key = unknown, Input = unknown, Output = unknown> {
  /** Only carries the types for the compiler; it has no value. */
  readonly '~types': { key: Key; input: Input; output: Output };
}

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

export const DEFAULT_MAX_RECORDS = 10_000;

export const JOB_OPTIONS = ['groupBy', 'watermark', 'inputStructType', 'outputStructType', 'outputMode'];

export interface KeySpec {
  readonly columns: readonly string[];
  /** Whether the key is an array, which it is even for `groupBy: ['user']`. */
  readonly isComposite: boolean;
  /** Known only with an input schema. */
  readonly types: readonly AnyType[] | undefined;
}

export interface GroupFunction {
  readonly func: (key: unknown, input: Iterable<unknown>, state: GroupState) => unknown;
  readonly usesFrames: boolean;
  readonly stateType: AnyType;
  readonly timeoutConf: GroupStateTimeout;
}

/** A job's options, checked. */
export interface JobSpec {
  readonly logic: { readonly processor: () => AnyProcessor } | GroupFunction;
  readonly key: KeySpec;
  readonly timeMode: TimeMode;
  readonly outputMode: OutputMode;
  readonly watermark: { readonly column: string; readonly delayMs: number } | undefined;
  readonly inputType: StructType | undefined;
  readonly outputType: StructType | undefined;
  readonly initialState: readonly InitialPair[];
  readonly maxRecordsPerBatch: number;
  readonly outputTimeColumn: string | undefined;
}

export function createJob<Key, Input, Output>(spec: JobSpec): Job<Key, Input, Output> {
  return Object.freeze(Object.defineProperty({}, SPEC, { value: spec })) as Job<Key, Input, Output>;
}

export function isJob(value: unknown): value is Job & { [SPEC]: JobSpec } {
  return isObject(value) && SPEC in value;
}

export function specOf(job: unknown): JobSpec {
  if (isJob(job)) return job[SPEC];
  throw invalidArgument(
    'The job',
    'the result of transformWithState, applyInPandasWithState or flatMapGroupsWithState',
    job,
  );
}

export function readJobOptions(
  options: JobOptions & { maxRecordsPerBatch?: number },
): Omit<JobSpec, 'logic' | 'timeMode' | 'initialState' | 'outputTimeColumn'> {
  const [inputType, outputType] = (['inputStructType', 'outputStructType'] as const).map((option) =>
    options[option] === undefined ? undefined : toStructType(option, options[option]),
  );
  return {
    inputType,
    outputType,
    key: readKeySpec(options.groupBy, inputType),
    watermark: readWatermark(options.watermark, inputType),
    outputMode: toOutputMode(options.outputMode),
    maxRecordsPerBatch: checkWholeNumber(
      'maxRecordsPerBatch',
      options.maxRecordsPerBatch ?? DEFAULT_MAX_RECORDS,
      1,
    ),
  };
}

export function readKeySpec(groupBy: unknown, inputType: StructType | undefined): KeySpec {
  const columns = isArray(groupBy) ? [...groupBy] : [groupBy];
  if (
    columns.length === 0 ||
    !columns.every((column) => typeof column === 'string') ||
    new Set(columns).size < columns.length
  ) {
    throw invalidArgument('groupBy', 'a column name, or an array of different ones', groupBy);
  }
  const types = inputType && columns.map((column) => columnType('groupBy', column, inputType));
  return { columns, isComposite: isArray(groupBy), types };
}

/** Without an input schema, text stands in for the types. */
export function keyStructOf({ columns, types }: KeySpec): StructType {
  return new StructType(columns.map((column, index) => new StructField(column, types?.[index] ?? 'string')));
}

function readWatermark(
  watermark: WatermarkOptions | undefined,
  inputType: StructType | undefined,
): JobSpec['watermark'] {
  if (watermark === undefined) return undefined;
  checkOptions('watermark', watermark, ['column', 'delay']);
  const { column, delay } = watermark;
  checkTimeColumn('watermark.column', column, inputType);
  const delayMs = toDelayMs('watermark.delay', delay);
  if (delayMs < 0) throw invalidArgument('watermark.delay', 'zero or more', delay);
  return { column, delayMs };
}

function toDelayMs(what: string, delay: DurationLike): number {
  if (typeof delay !== 'string') return toDurationMs(what, delay);
  try {
    return toDurationMs(what, expandIntervalLiteral(what, delay));
  } catch (error) {
    // For a delay, Spark has one condition for every way in which the text can be wrong.
    throw new TwsError('CANNOT_PARSE_INTERVAL', (error as TwsError).message.replace(/^\S+ /, ''));
  }
}

export function checkTimeColumn(option: string, column: unknown, schema: StructType | undefined): void {
  if (typeof column !== 'string') throw invalidArgument(option, 'a column name', column);
  const type = schema && columnType(option, column, schema);
  if (!type || type.kind === 'timestamp') return;
  throw new TwsError(
    'EVENT_TIME_IS_NOT_ON_TIMESTAMP_TYPE',
    `${option} is ${showValue(column)}, of type ${type.simpleString()}. Spark needs a timestamp, which also takes epoch ms.`,
  );
}

function columnType(option: string, column: string, schema: StructType): AnyType {
  const field = schema.fields.find(({ name }) => name === column);
  if (field) return field.dataType;
  throw new TwsError(
    'UNRESOLVED_COLUMN.WITH_SUGGESTION',
    `${option} names the column ${showValue(column)}, which the schema lacks. Known columns: ${listNames(schema.fieldNames())}.`,
  );
}
