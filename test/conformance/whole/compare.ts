// Compares our results for a whole query with Spark's. All that is left out, or compared without order, is named here.
import { StructType } from 'tws-tester';
import { Comparison, unordered } from '../compare.js';
import { toWire } from '../wire.js';
import { sharesWork } from './departures.js';
import { COUNTERS } from './play.js';
import { stepsOf, type Run, type WholeQuery } from './scenario.js';

const LEFT_OUT = [
  // PySpark always reports 0.
  'numExpiredTimers',
  // The cost of a scan, which depends on the store.
  'numRowsReadDuringEviction',
];

const sorted = (object) => Object.entries(object).sort(([a], [b]) => (a < b ? -1 : 1));

export class WholeComparison extends Comparison {
  /** Queries that Spark refused, or ended in a batch. */
  refusals = 0;
  stateReads = 0;
  private countsInput = true;

  add(query: WholeQuery, spark, ours): this {
    this.same(`${query.name}: runs`, spark.length, ours.length);
    spark.forEach((expected, index) => {
      // After a restart that renames them by position, Spark's state reader goes on showing the old fields.
      this.ignoresFieldNames = new Set(query.runs.slice(0, index + 1).map(stateLayoutOf)).size > 1;
      // Spark counts a row for each time that it reads it, which is up to its optimiser.
      this.countsInput = !sharesWork(query.runs[index].plan);
      if (ours[index]) this.compareWholeRun(`${query.name}: run ${index}`, index > 0, expected, ours[index]);
    });
    return this;
  }

  private compareWholeRun(where, isRestart: boolean, spark, ours) {
    if (spark.error) this.refusals++;
    if (spark.error || ours.error) this.compareRead(where, spark, ours);
    if (spark.schema && ours.schema)
      this.same(`${where}, schema`, StructType.fromDDL(spark.schema).toDDL(), ours.schema.toDDL());
    // We may refuse at the start what Spark finds only in a batch.
    if (spark.error && ours.error && ours.stage !== 'batch') return;

    this.same(`${where}, batches`, spark.batches.length, ours.batches.length);
    spark.batches.forEach((expected, index) => {
      if (ours.batches[index]) this.compareStep(`${where}, batch ${index}`, expected, ours.batches[index]);
    });
    if (!spark.metadata || !ours.metadata) return;

    // Our checkpoint holds no earlier batches, so after a restart minBatchId is higher than Spark's.
    const metadata = ({ operatorProperties, minBatchId, ...columns }) => {
      const { stateVariables, ...modes } = JSON.parse(operatorProperties ?? '{"stateVariables":[]}');
      return [columns, isRestart || minBatchId, modes, unordered(stateVariables)];
    };
    this.same(`${where}, metadata`, ...[spark, ours].map((run) => unordered(run.metadata.map(metadata))));
  }

  /** One batch of rows, with the no-data batches that follow it. */
  private compareStep(where, spark, ours) {
    this.batches += spark.progress.length;
    this.same(`${where}, output`, unordered(spark.output), unordered(ours.output));
    this.same(
      `${where}, batch ids`,
      ...[spark, ours].map((step) => step.progress.map(({ batchId }) => batchId)),
    );
    spark.progress.forEach((report, index) => {
      if (ours.progress[index])
        this.compareProgress(`${where}, id ${report.batchId}`, report, ours.progress[index]);
    });
    if (!spark.state || !ours.state) return;
    const ourState = new Map(ours.state.map(([options, rows]) => [JSON.stringify(options), rows]));
    for (const [options, rows] of spark.state) {
      const name = JSON.stringify(options);
      this.stateReads++;
      if (ourState.has(name))
        this.compareRead(`${where}, state ${name}`, ...[rows, ourState.get(name)].map(withPlainSums));
      else this.same(`${where}, state ${name}`, rows, undefined);
    }
  }

  private compareProgress(where, spark, ours) {
    for (const name of ['timestamp', 'numOutputRows', ...(this.countsInput ? ['numInputRows'] : [])])
      this.same(`${where}, ${name}`, spark[name], ours[name]);
    // Spark rounds down a running mean of doubles, so a whole number can come out 1 ms off, by the order of rows.
    const isNear = Math.abs(Date.parse(spark.eventTime.avg) - Date.parse(ours.eventTime.avg)) <= 1;
    const eventTime = isNear ? { ...ours.eventTime, avg: spark.eventTime.avg } : ours.eventTime;
    this.same(`${where}, eventTime`, sorted(spark.eventTime), sorted(eventTime));
    const names = [spark, ours].map(({ operators }) => operators.map(([name]) => name));
    if (!this.same(`${where}, operators`, ...names)) return;
    spark.operators.forEach((operator, index) => {
      const [expected, actual] = [operator, ours.operators[index]].map(countersOf);
      for (const name of new Set([...Object.keys(expected), ...Object.keys(actual)])) {
        if (!LEFT_OUT.includes(name))
          this.same(
            `${where}, operator ${index} (${operator[0]}), ${name}`,
            expected[name] ?? 0,
            actual[name] ?? 0,
          );
      }
    });
  }
}

function countersOf([, ...values]) {
  return { ...Object.fromEntries(COUNTERS.map((name, index) => [name, values[index]])), ...values.at(-1) };
}

/** What names the fields of the dedupes' and aggregates' state. */
function stateLayoutOf({ plan }: Run): string {
  const layouts = stepsOf(plan).flatMap(([kind, spec]) => {
    if (kind === 'agg') return [[spec.keys, Object.values(spec.aggregates)]];
    return kind.startsWith('dropDuplicates') ? [spec] : [];
  });
  return JSON.stringify(layouts);
}

/** Spark keeps a small decimal's sum unscaled, and a large one's with a flag `isEmpty`. Only the digits are compared. */
function withPlainSums(rows) {
  const digitsOf = (text: string) => toWire(BigInt(text.replace('.', '')));
  const plain = (buffers) =>
    Object.entries(buffers).flatMap(([name, value], index, all) => {
      if (name.startsWith('isEmpty')) return [];
      const [nextName, nextValue] = all[index + 1] ?? [''];
      if (nextName.startsWith('isEmpty') && nextValue) return [[name, null]];
      return [[name, name.startsWith('sum') && typeof value === 'string' ? digitsOf(value) : value]];
    });
  if (rows.error) return rows;
  return rows.map((row) => (row.value ? { ...row, value: Object.fromEntries(plain(row.value)) } : row));
}
