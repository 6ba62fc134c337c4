import { nodesOf, type PlanNode } from '../job/plan.js';

/** PySpark has one operator for all group functions, and Spark allows it in fewer places than Scala's. */
export function whyItNeedsJvm(nodes: readonly PlanNode[]): string | undefined {
  const [first, second] = nodes.filter((node) => node.kind === 'groupFunction');
  if (!first) return undefined;
  const hasAggregation = (some: readonly PlanNode[]): boolean =>
    some.some(({ kind }) => kind === 'aggregate');
  const because = (rule: string): string =>
    `This job needs apply(frame, host="jvm"). On the Python host, ${first.method}() runs as applyInPandasWithState, which Spark ${rule}.`;
  if (second) return because('allows only once in a query');
  if (hasAggregation(nodesOf(first))) return because('refuses after an aggregation');
  if (first.outputMode === 'Update' && hasAggregation(nodes))
    return because("refuses in outputMode 'Update' in a query with an aggregation");
  return undefined;
}
