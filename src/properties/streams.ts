import * as fc from 'fast-check';
import { planOf, type Job } from '../job/job.js';
import { nodesOf, type Plan } from '../job/plan.js';
import type { InputOf, RowsOf } from '../job/query/stream-types.js';
import type { Stream } from '../job/query/stream.js';
import { sourceRolesOf, type SourceRole } from '../job/source-roles.js';
import { StructType } from '../schema/types/data-type.js';
import { checkBoolean, checkOptions, checkWholeNumber, invalidArgument } from '../support/arguments.js';
import { TwsError } from '../support/tws-error.js';
import { isObject, isPlainObject } from '../support/value-kinds.js';
import { toGivenRows, type SourcedBatch } from './sourced-rows.js';
import { StreamPlanner, type BatchPlan, type TimePlan } from './stream-planner.js';
import { arbitraryRow, type ArbitraryValueOptions } from './values.js';

/** One batch of a stream: `stream.batch(rows, { processingTime })`. */
export interface StreamBatch<Input = unknown, Rows = Input[]> {
  processingTime: number;
  /** With several sources, an array for each. */
  rows: Rows;
}

/** `nulls` and `extremes` are off by default here, since few jobs are meant to take them. */
export interface ArbitraryStreamOptions<Input = unknown> extends ArbitraryValueOptions {
  /**
   * Makes one row. Key and event-time columns that it leaves out are filled in. By default, rows follow the input
   * schema. With several sources, give one for each by its name.
   */
  row?: fc.Arbitrary<Partial<Input> | Record<string, unknown>> | Record<string, fc.Arbitrary<object>>;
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
export function arbitraryStream<Row, Sources>(
  job: Stream<Row, Sources>,
  options?: NoInfer<ArbitraryStreamOptions<InputOf<Sources>>>,
): fc.Arbitrary<StreamBatch<InputOf<Sources>, RowsOf<Sources>>[]>;
export function arbitraryStream<Input>(
  job: Job<unknown, Input>,
  options?: ArbitraryStreamOptions<NoInfer<Input>>,
): fc.Arbitrary<StreamBatch<Input>[]>;
export function arbitraryStream(
  job: Job,
  options: ArbitraryStreamOptions = {},
): fc.Arbitrary<StreamBatch<unknown, unknown>[]> {
  return sourcedStreams(job, options).map((stream) =>
    stream.map(({ processingTime, rows }) => ({ processingTime, rows: toGivenRows(job, rows) })),
  );
}

export function sourcedStreams(job: Job, options: ArbitraryStreamOptions): fc.Arbitrary<SourcedBatch[]> {
  checkOptions('arbitraryStream', options, STREAM_OPTIONS);
  const { maxKeys = 3, maxBatches = 8, maxRowsPerBatch = 4 } = options;
  const roles = plannedRoles(planOf(job));
  const [first, ...others] = roles.map((role) =>
    rowsFor(role, ownArbitrary(role, roles, options.row), options).map((columns) => ({ role, columns })),
  );
  const row = fc.record({
    made: others.length === 0 ? first! : fc.oneof(first!, ...others),
    key: fc.nat(checkWholeNumber('maxKeys', maxKeys, 1) - 1),
    time: timePlan,
  });
  const batch: fc.Arbitrary<BatchPlan> = fc.record({
    rows: fc.array(row, { maxLength: checkWholeNumber('maxRowsPerBatch', maxRowsPerBatch, 1), size: 'max' }),
    clock: timePlan,
  });
  return fc
    .array(batch, { minLength: 1, maxLength: checkWholeNumber('maxBatches', maxBatches, 1), size: 'max' })
    .map((plans) => new StreamPlanner(job, maxKeys).realize(plans));
}

/** Where a step hides which column is event time, it is taken to come from the source's first timestamp. */
function plannedRoles(plan: Plan): SourceRole[] {
  const keepsTime = nodesOf(plan.root).some(({ shape }) => shape.eventTimes.length > 0 || shape.hasWindow);
  return sourceRolesOf(plan).map((role) => {
    const first = role.type?.fields.find(({ dataType }) => dataType.kind === 'timestamp')?.name;
    return { ...role, timeColumn: role.timeColumn ?? (keepsTime ? first : undefined) };
  });
}

const isArbitrary = (value: unknown): value is fc.Arbitrary<unknown> =>
  isObject(value) && typeof value.generate === 'function';

function ownArbitrary(
  { name }: SourceRole,
  roles: readonly SourceRole[],
  row: unknown,
): fc.Arbitrary<unknown> | undefined {
  if (row === undefined || isArbitrary(row)) return row;
  if (name === undefined || !isPlainObject(row)) throw invalidArgument('row', 'a fast-check arbitrary', row);
  checkOptions(
    'row',
    row,
    roles.map((role) => role.name!),
  );
  const own = row[name];
  if (own === undefined || isArbitrary(own)) return own;
  throw invalidArgument(`row.${name}`, 'a fast-check arbitrary', own);
}

function rowsFor(
  { type: inputType, timeColumn }: SourceRole,
  row: fc.Arbitrary<unknown> | undefined,
  { nulls = false, extremes = false }: ArbitraryStreamOptions,
): fc.Arbitrary<Record<string, unknown>> {
  checkBoolean('nulls', nulls);
  if (row) {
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
  const columns = new StructType(inputType.fields.filter(({ name }) => name !== timeColumn));
  return arbitraryRow(columns, { nulls, extremes }) as fc.Arbitrary<Record<string, unknown>>;
}
