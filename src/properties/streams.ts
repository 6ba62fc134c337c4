import * as fc from 'fast-check';
import { specOf, type JobSpec } from '../job/job-spec.js';
import type { Job } from '../job/job.js';
import { StructType } from '../schema/types/data-type.js';
import { checkBoolean, checkOptions, checkWholeNumber, invalidArgument } from '../support/arguments.js';
import { TwsError } from '../support/tws-error.js';
import { isObject, isPlainObject } from '../support/value-kinds.js';
import { StreamPlanner, type BatchPlan, type TimePlan } from './stream-planner.js';
import { arbitraryRow, type ArbitraryValueOptions } from './values.js';

/** One batch of a stream: `stream.batch(rows, { processingTime })`. */
export interface StreamBatch<Input = unknown> {
  processingTime: number;
  rows: Input[];
}

/** `nulls` and `extremes` are off by default here, since few jobs are meant to take them. */
export interface ArbitraryStreamOptions<Input = unknown> extends ArbitraryValueOptions {
  /** Makes one row. Key and event-time columns that it leaves out are filled in. By default, rows follow `inputStructType`. */
  row?: fc.Arbitrary<Partial<Input> | Record<string, unknown>>;
  /** How many different keys a stream has at most: 3 by default, so that they collide. */
  maxKeys?: number;
  /** 8 by default. */
  maxBatches?: number;
  /** 4 by default. */
  maxRowsPerBatch?: number;
}

export const STREAM_OPTIONS = ['row', 'nulls', 'extremes', 'maxKeys', 'maxBatches', 'maxRowsPerBatch'];

const timePlan: fc.Arbitrary<TimePlan> = fc.record({
  way: fc.nat(9),
  pick: fc.nat(5),
  offset: fc.constantFrom(0, 0, -1, 1),
});

/**
 * Streams for a job, with equal, out-of-order and late event times. The job is run while a stream is made,
 * so that its rows and clock moves land on and beside the job's own timers and TTLs.
 */
export function arbitraryStream<Input>(
  job: Job<unknown, Input>,
  options: ArbitraryStreamOptions<NoInfer<Input>> = {},
): fc.Arbitrary<StreamBatch<Input>[]> {
  checkOptions('arbitraryStream', options, STREAM_OPTIONS);
  const { maxKeys = 3, maxBatches = 8, maxRowsPerBatch = 4 } = options;
  const row = fc.record({
    columns: rowsFor(specOf(job), options),
    key: fc.nat(checkWholeNumber('maxKeys', maxKeys, 1) - 1),
    time: timePlan,
  });
  const batch: fc.Arbitrary<BatchPlan> = fc.record({
    rows: fc.array(row, { maxLength: checkWholeNumber('maxRowsPerBatch', maxRowsPerBatch, 1), size: 'max' }),
    clock: timePlan,
  });
  return fc
    .array(batch, { minLength: 1, maxLength: checkWholeNumber('maxBatches', maxBatches, 1), size: 'max' })
    .map((plans) => new StreamPlanner(job, maxKeys).realize(plans) as StreamBatch<Input>[]);
}

function rowsFor(
  { inputType, watermark }: JobSpec,
  { row, nulls = false, extremes = false }: ArbitraryStreamOptions,
): fc.Arbitrary<Record<string, unknown>> {
  checkBoolean('nulls', nulls);
  if (row !== undefined) {
    if (!isObject(row) || typeof row.generate !== 'function')
      throw invalidArgument('row', 'a fast-check arbitrary', row);
    return row.map((columns) => {
      if (isPlainObject(columns)) return columns;
      throw invalidArgument('Each value of the arbitrary row', 'a plain object', columns);
    });
  }
  if (!inputType) {
    throw new TwsError(
      'ARGUMENT_REQUIRED',
      'Rows cannot be generated for this job. Give it an inputStructType, or give the option row, such as fc.record({ amount: fc.nat() }).',
    );
  }
  const columns = new StructType(inputType.fields.filter(({ name }) => name !== watermark?.column));
  return arbitraryRow(columns, { nulls, extremes }) as fc.Arbitrary<Record<string, unknown>>;
}
