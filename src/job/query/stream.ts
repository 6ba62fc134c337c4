import { RowChecker } from '../../schema/rows/row-checker.js';
import type { Schema, StructType } from '../../schema/types/data-type.js';
import type { RowOf } from '../../schema/types/value-types.js';
import { checkOptions, invalidArgument } from '../../support/arguments.js';
import { showValue } from '../../support/show-value.js';
import { TwsError } from '../../support/tws-error.js';
import { isArray } from '../../support/value-kinds.js';
import type { DurationLike } from '../../time/duration.js';
import { createJob, isJob, planOf, type Job } from '../job.js';
import { NO_KEY, readKeySpec } from '../key-spec.js';
import { toOutputMode, type OutputMode } from '../modes.js';
import { sourceNode, type Plan, type PlanNode } from '../plan.js';
import type { Emitted } from '../processors/stateful-processor.js';
import type { BuiltInVariables } from '../state-types.js';
import { dedupeNode } from './dedupe-node.js';
import { GroupedStream } from './grouped-stream.js';
import { filterNode, flatMapNode, mapNode, selectNode, withColumnNode } from './steps.js';
import type { ColumnChoice, Flat, InputOf, Named, SameColumns, TimeColumn, Written } from './stream-types.js';
import { unionNode } from './union-node.js';
import { watermarkNode } from './watermark-node.js';

type AnyFunction = (row: unknown) => unknown;

/** The start of a query: a source with these columns. A query with several sources names each. */
export function readStream<const S extends Schema, const Name extends string = ''>(
  schema: S,
  options: { name?: Name } = {},
): Stream<RowOf<S>, { [Each in Name]: S }, Record<never, never>> {
  checkOptions('readStream', options, ['name']);
  const { name } = options;
  if (name !== undefined && !(typeof name === 'string' && /^[\p{L}_][\p{L}\d_-]*$/u.test(name)))
    throw invalidArgument(
      'The name of a source',
      'a word of letters, digits, _ and - that starts with no digit',
      name,
    );
  const { type } = RowChecker.of('The schema of readStream()', schema);
  return new Stream({ root: sourceNode(type, 'the schema of readStream()', name), outputMode: 'Append' });
}

/** A query so far. It never changes: each step gives a new stream, and each stream is a job. */
export class Stream<Row = unknown, Sources = unknown, State = unknown> implements Job<
  unknown,
  InputOf<Sources>,
  Row,
  State
> {
  /** Only carries the types for the compiler; it has no value. */
  declare readonly '~types': { key: unknown; input: InputOf<Sources>; output: Row };
  /** The same for its variables. */
  declare readonly '~state'?: State;
  /** The columns of its rows. */
  readonly schema: StructType<Row>;
  readonly #plan: Plan;

  /** @internal */
  constructor(plan: Plan) {
    this.#plan = plan;
    this.schema = plan.root.shape.type as StructType<Row>;
    createJob(plan, this);
  }

  /** One new row for each row. Its columns are new, so as in Spark none of them is the event-time column. */
  map<const S extends Schema>(
    func: (row: Row) => NoInfer<Written<S>>,
    schema: S,
  ): Stream<RowOf<S>, Sources, State> {
    return this.#then(mapNode(this.#plan.root, func as AnyFunction, schema));
  }

  /** Any number of new rows for each row. Like `map`, it loses the event-time column. */
  flatMap<const S extends Schema>(
    func: (row: Row) => NoInfer<Emitted<Written<S>>>,
    schema: S,
  ): Stream<RowOf<S>, Sources, State> {
    return this.#then(flatMapNode(this.#plan.root, func as AnyFunction, schema));
  }

  /** The rows for which `func` returns true. Those that it removes after a watermark have already moved it. */
  filter(func: (row: Row) => boolean | null | undefined): Stream<Row, Sources, State> {
    return this.#then(filterNode(this.#plan.root, func as AnyFunction));
  }

  /** Adds a column, or replaces the one of that name. */
  withColumn<const Name extends string, const S extends Schema>(
    name: Name,
    type: S,
    func: (row: Row) => NoInfer<Written<S>> | null | undefined,
  ): Stream<Flat<Omit<Row, Name> & { [Each in Name]: RowOf<S> | null }>, Sources, State> {
    return this.#then(withColumnNode(this.#plan.root, name, type, func as AnyFunction));
  }

  /** Only these columns, in this order. */
  select<const Chosen extends ColumnChoice<Row>>(
    columns: Chosen,
  ): Stream<Flat<Pick<Row, Named<Chosen> & keyof Row>>, Sources, State>;
  select(...given: unknown[]): unknown {
    return this.#then(selectNode(this.#plan.root, soleArgument('select', given)));
  }

  /** Makes `column` the event time, and lets the watermark follow it at a distance of `delay`. */
  withWatermark(column: TimeColumn<Row>, delay: DurationLike): Stream<Row, Sources, State> {
    return this.#then(watermarkNode('withWatermark', this.#plan.root, column, delay));
  }

  /** The rows of both streams, whose columns are matched by name. The query's watermark is the least of theirs. */
  union<Other, OtherSources, OtherState>(
    other: Stream<Other, OtherSources, OtherState> & SameColumns<Row, Other>,
  ): Stream<
    { [Name in keyof Row]: Row[Name] | Other[Name & keyof Other] },
    Flat<Sources & OtherSources>,
    State & OtherState
  > {
    if (!isJob(other) || !('schema' in other))
      throw invalidArgument('The argument of union()', 'a stream that starts with readStream()', other);
    const [own, theirs] = [this.#plan, planOf(other)];
    const modes = new Set([own.outputMode, theirs.outputMode].filter((mode) => mode !== 'Append'));
    if (modes.size > 1)
      throw invalidArgument('The output mode', 'one for the whole query (set it after union())', [...modes]);
    return new Stream({ root: unionNode(own.root, theirs.root), outputMode: [...modes][0] ?? 'Append' });
  }

  /** The first row for each value of `columns`, or of all columns. State is freed only if event time is among them. */
  dropDuplicates(columns?: ColumnChoice<Row>): Stream<Row, Sources, State & BuiltInVariables<'seen'>>;
  dropDuplicates(...given: unknown[]): unknown {
    return this.#then(dedupeNode(this.#plan.root, soleArgument('dropDuplicates', given), false));
  }

  /** Like `dropDuplicates`, but forgets a value once the watermark reaches its first row's time plus the delay. */
  dropDuplicatesWithinWatermark(
    columns?: ColumnChoice<Row>,
  ): Stream<Row, Sources, State & BuiltInVariables<'seen'>>;
  dropDuplicatesWithinWatermark(...given: unknown[]): unknown {
    return this.#then(
      dedupeNode(this.#plan.root, soleArgument('dropDuplicatesWithinWatermark', given), true),
    );
  }

  /** One column, whose value is the key, or an array of columns, which gives an array. With none, all rows are one group. */
  groupBy<const Chosen extends ColumnChoice<Row> = []>(
    columns?: Chosen,
  ): GroupedStream<Row, Chosen, Sources, State>;
  groupBy(...given: unknown[]): unknown {
    const { root } = this.#plan;
    const columns = given.length === 0 ? [] : soleArgument('groupBy', given);
    const key = isArray(columns) && columns.length === 0 ? NO_KEY : readKeySpec(columns, root.shape.type);
    return new GroupedStream<Row, unknown, Sources, State>(root, key, <Next, NextState>(node: PlanNode) =>
      this.#then<Next, NextState>(node),
    );
  }

  /** The output mode of the whole query, as on Spark's writer: `'Append'` by default. */
  outputMode(mode: OutputMode): Stream<Row, Sources, State> {
    return new Stream({ ...this.#plan, outputMode: toOutputMode(mode ?? null) });
  }

  #then<Next, NextState>(root: PlanNode): Stream<Next, Sources, NextState> {
    return new Stream({ ...this.#plan, root });
  }
}

/** Spark takes columns one by one. Here all but the first would be ignored. */
function soleArgument(method: string, given: readonly unknown[]): unknown {
  if (given.length <= 1) return given[0];
  throw new TwsError(
    'INVALID_ARGUMENT',
    `${method}() takes its columns as one array: ${method}(${showValue(given)}).`,
  );
}
