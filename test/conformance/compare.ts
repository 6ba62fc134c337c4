// Compares our results for a query with Spark's. All that is left out, or compared without order, is named here.
import type { Query, Run } from './scenario.js';

export interface Difference {
  where: string;
  spark: string;
  ours: string;
}

const byText = (a, b) => (a < b ? -1 : a > b ? 1 : 0);
const sortBy = (items, keyOf) => items.toSorted((a, b) => byText(text(keyOf(a)), text(keyOf(b))));
export const unordered = (items) => sortBy(items, (item) => item);

/** JSON in which the order of columns counts, and that of a map's entries does not. */
const text = (value) =>
  JSON.stringify(value, (name, part) =>
    name === '$unordered' || name === '$map' ? unordered(part) : part,
  ) ?? 'nothing';

/** Spark promises no order among timers with one expiry, or among timeouts. Every other call must come in the same place. */
function withTiesSorted(calls) {
  const groups = [];
  for (const call of calls) {
    if (
      call.call === 'timer' &&
      groups.at(-1)?.[0].call === 'timer' &&
      groups.at(-1)[0].expiry === call.expiry
    )
      groups.at(-1).push(call);
    else groups.push([call]);
  }
  return groups.flatMap((group) => sortBy(group, (call) => call.key));
}

/** The state reader promises no order of keys. A key's list elements, and its changes, must keep theirs. */
const inKeyOrder = (rows) =>
  sortBy(rows, (row) => [row.batch_id, row.key, row.user_map_key, row.expiration_timestamp_ms]);

export class Comparison {
  /** State and timer operations whose results were compared. */
  operations = 0;
  differingOperations = 0;
  batches = 0;
  readonly differences: Difference[] = [];
  private ignoresFieldNames = false;

  covers(query: Query): boolean {
    return !query.differs;
  }

  add(query: Query, spark, ours): this {
    this.same(`${query.name}: runs`, spark.length, ours.length);
    spark.forEach((expected, index) =>
      this.compareRun(
        `${query.name}: run ${index}`,
        query.runs[index],
        renamesFields(query.runs.slice(0, index + 1)),
        expected,
        ours[index] ?? { batches: [] },
      ),
    );
    return this;
  }

  protected same(where, spark, ours): boolean {
    const difference = { where, spark: text(spark), ours: text(ours) };
    if (difference.spark !== difference.ours) this.differences.push(difference);
    return difference.spark === difference.ours;
  }

  /** Spark's text may name several conditions, or none. Ours must be among those that it names. */
  private compareErrors(where, spark, ours) {
    const agrees =
      spark.error && ours.error && (spark.error.length === 0 || spark.error.includes(ours.error[0]));
    if (!agrees)
      this.same(
        `${where}, error`,
        spark.error && [spark.error, spark.errorText],
        ours.error && [ours.error, ours.errorText],
      );
  }

  private compareRun(where, run: Run, hasRenamed: boolean, spark, ours) {
    this.ignoresFieldNames = hasRenamed;
    this.compareErrors(where, spark, ours);
    this.same(`${where}, batches`, spark.batches.length, ours.batches.length);
    spark.batches.forEach((expected, index) => {
      if (ours.batches[index])
        this.compareBatch(`${where}, batch ${index}`, run, expected, ours.batches[index]);
    });
    if (!spark.metadata || !ours.metadata) return;
    run.reads.forEach((options, index) =>
      this.compareRead(`${where}, read ${text(options)}`, spark.reads[index], ours.reads[index]),
    );

    // Our checkpoint holds no earlier batches, so after a restart minBatchId is higher than Spark's.
    const isRestart = spark.batches[0].progress.batchId > Number(run.noDataBatches);
    const metadata = ({ operatorProperties, minBatchId, ...columns }) => {
      const { stateVariables, ...modes } = JSON.parse(operatorProperties ?? '{"stateVariables":[]}');
      return [columns, isRestart || minBatchId, modes, unordered(stateVariables)];
    };
    this.same(`${where}, metadata`, spark.metadata.map(metadata), ours.metadata.map(metadata));
  }

  protected compareBatch(where, run: Run, spark, ours) {
    this.batches++;
    this.same(`${where}, crashed`, spark.crashed, ours.crashed);
    // A group function cannot tell its partition. Ours run in order, so Spark's are laid end to end.
    const sparkCalls = run.api === 'groups' ? { all: Object.values(spark.calls).flat() } : spark.calls;
    for (const partition of new Set([...Object.keys(sparkCalls), ...Object.keys(ours.calls)])) {
      // Spark retries a batch by starting the query again, which involves the driver.
      if (partition === 'driver' && spark.crashed) continue;
      this.compareCalls(
        `${where}, partition ${partition}`,
        sparkCalls[partition] ?? [],
        ours.calls[partition] ?? [],
      );
    }
    this.same(`${where}, output`, unordered(spark.output), unordered(ours.output));
    spark.state.forEach((rows, index) =>
      this.compareRead(
        `${where}, state of ${run.variables[index]?.name ?? 'timers'}`,
        rows,
        ours.state[index],
      ),
    );

    for (const [name, value] of Object.entries(ours.progress)) {
      // PySpark always reports 0 expired timers.
      if (name === 'numExpiredTimers' || (name === 'numRowsUpdated' && mayPut(run))) continue;
      this.same(
        `${where}, ${name}`,
        name === 'eventTime' ? (spark.progress[name] ?? {}) : spark.progress[name],
        value,
      );
    }
  }

  private compareCalls(where, sparkCalls, ourCalls) {
    const [spark, ours] = [withTiesSorted(sparkCalls), withTiesSorted(ourCalls)];
    this.same(`${where}, calls`, spark.length, ours.length);
    spark.forEach(({ results, ...call }, index) => {
      const { results: ourResults = [], ...ourCall } = ours[index] ?? {};
      const isSameCall = this.same(`${where}, call ${index}`, call, ourCall);
      if (call.key === undefined) return;
      this.operations += results.length;
      results.forEach((result, op) => {
        if (!isSameCall || !this.same(`${where}, ${text(call)}, operation ${op}`, result, ourResults[op]))
          this.differingOperations++;
      });
    });
  }

  protected compareRead(where, spark, ours) {
    if (spark.error || ours.error) return this.compareErrors(where, spark, ours);
    const [expected, actual] = [spark, ours].map((rows) =>
      inKeyOrder(this.ignoresFieldNames ? rows.map(withoutFieldNames) : rows),
    );
    const first = expected.findIndex((row, index) => text(row) !== text(actual[index]));
    if (first < 0) this.same(`${where}, extra rows`, [], actual.slice(expected.length));
    else
      this.same(
        `${where}, from row ${first}`,
        expected.slice(first, first + 2),
        actual.slice(first, first + 2),
      );
  }
}

/** On a list without a TTL, Spark's put resets the whole partition's count of updated rows. */
function mayPut(run: Run): boolean {
  const scripts = JSON.stringify([run.initial, run.onTimer, run.batches]);
  return run.variables.some(({ name, ttl }) => !ttl && scripts.includes(`["${name}","put"`));
}

/** After a rename that matches by position, Spark's state reader goes on showing the old names. */
function renamesFields(runs: Run[]): boolean {
  const last = runs.at(-1);
  const layoutOf = ({ schema, keySchema }) => [last.encoding === 'unsaferow' && schema, keySchema];
  const differs = (a, b) => text(a) !== text(b);
  return runs.some(
    ({ keyColumns, variables }) =>
      differs(keyColumns, last.keyColumns) ||
      variables.some((before) =>
        last.variables.some(
          (after) => after.name === before.name && differs(layoutOf(before), layoutOf(after)),
        ),
      ),
  );
}

function withoutFieldNames(row) {
  const strip = (value) => {
    if (typeof value !== 'object' || value === null) return value;
    if (Array.isArray(value)) return value.map(strip);
    return value.$map ? { $map: strip(value.$map) } : Object.values(value).map(strip);
  };
  return Object.fromEntries(Object.entries(row).map(([column, value]) => [column, strip(value)]));
}
