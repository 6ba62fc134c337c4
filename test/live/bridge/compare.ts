// Through the bridge a job must see just what it sees in the tester, so here the order of entries counts too.
import { Comparison, unordered } from '../../conformance/compare.js';
import type { Query, Run } from '../../conformance/scenario.js';
import { withPythonNames } from './hosts.js';

const SAME_COUNTERS = ['batchId', 'timestamp', 'numInputRows', 'numOutputRows', 'numRowsDroppedByWatermark'];

// Here the job sees the same, but Spark's side does not. docs/guides/spark.md has each case.
const SHOWS_THE_BRIDGE = [
  'a frame processor takes over from a row processor',
  'restart: applyInPandasWithState after flatMap',
  'restart: flatMap after applyInPandasWithState',
  ...['float', 'double'].map((type) => `keys of type ${type}`),
  ...['float', 'double', 'array<int>'].map((type) => `partitions of ${type} keys`),
];
const SHOWS_THE_PYTHON_HOST = ['groups: an array in state', 'a timeout call that does nothing'];

// On Spark it is the store that judges a restart, so these deliberate differences hold for a bundle too.
const LEFT_TO_SPARK = ['A change of meaning under', 'A variable that comes back'];

export class BridgeComparison extends Comparison {
  constructor(private readonly host: string) {
    super();
  }

  override covers({ name, differs }: Query): boolean {
    if (LEFT_TO_SPARK.includes(differs)) return false;
    return (
      !SHOWS_THE_BRIDGE.includes(name) && !(this.host === 'python' && SHOWS_THE_PYTHON_HOST.includes(name))
    );
  }

  /** A host runs a frame processor under Spark's operator for rows, and has one operator for all group functions. */
  override add(query: Query, spark, ours): this {
    const asRows = JSON.stringify(withPythonNames(ours)).replaceAll(
      'WithStateInPandasExec',
      'WithStateInPySparkExec',
    );
    return super.add(query, spark, JSON.parse(asRows));
  }

  protected override compareBatch(where, run: Run, spark, ours) {
    this.batches++;
    this.same(`${where}, crashed`, spark.crashed, ours.crashed);
    const [sparkCalls, ourCalls] = [callsByKey(spark.calls), callsByKey(ours.calls)];
    for (const key of new Set([...sparkCalls.keys(), ...ourCalls.keys()])) {
      const [expected = [], actual = []] = [sparkCalls.get(key), ourCalls.get(key)];
      const count = expected.reduce((sum, call) => sum + call.results.length, 0);
      this.operations += count;
      if (!this.same(`${where}, calls of ${key}`, JSON.stringify(expected), JSON.stringify(actual)))
        this.differingOperations += count;
    }
    this.same(`${where}, output`, unordered(spark.output), unordered(ours.output));
    spark.state.forEach((rows, index) =>
      this.compareRead(`${where}, state ${index}`, rows, ours.state[index]),
    );
    for (const name of SAME_COUNTERS)
      this.same(`${where}, ${name}`, spark.progress[name], ours.progress[name]);
    this.same(`${where}, eventTime`, spark.progress.eventTime ?? {}, ours.progress.eventTime);
  }

  protected override compareRead(where, spark, ours) {
    if (JSON.stringify(spark).match(/change_type.*__tws_removed/)) return;
    super.compareRead(where, spark.error ? spark : withoutRemovalMarks(spark), ours);
  }
}

/** Without init and close, since the bridge's Node does not know its partition. */
function callsByKey(calls) {
  const byKey = new Map();
  for (const call of Object.values(calls).flat()) {
    if (call?.key === undefined) continue;
    const key = JSON.stringify(call.key);
    byKey.set(key, [...(byKey.get(key) ?? []), call]);
  }
  return byKey;
}

/** The bridge marks an entry with a TTL as removed, where the tester removes it. */
function withoutRemovalMarks(rows) {
  return rows
    .filter((row) => !JSON.stringify(row.user_map_value ?? null).includes('"__tws_removed":true'))
    .map((row) =>
      JSON.parse(JSON.stringify(row, (name, part) => (name === '__tws_removed' ? undefined : part))),
    );
}
