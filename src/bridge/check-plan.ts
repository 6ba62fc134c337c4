import { MicroBatches } from '../engine/micro-batches.js';
import { nodesOf, type Plan, type PlanNode } from '../job/plan.js';
import { StatefulProcessor } from '../job/processors/stateful-processor.js';
import { QueryState } from '../state/query-state.js';
import { TwsError } from '../support/tws-error.js';

/** Refuses a query that the tester would refuse, or that the bridge cannot run. */
export function checkPlan({ root, outputMode }: Plan): void {
  if (!root.shape.type) {
    throw new TwsError(
      'CANNOT_BUNDLE',
      "Spark has to know the job's output columns. Give the job the option outputStructType, such as 'user string, count long'.",
    );
  }
  new MicroBatches(
    { root: withIdleProcessors(root), outputMode },
    new QueryState(1, 'unsaferow'),
    1,
    undefined,
  );
  checkGroupFunctions(nodesOf(root));
}

/** Making the job's own processors may take files or settings that only the cluster has. */
function withIdleProcessors(node: PlanNode): PlanNode {
  const copy = { ...node, inputs: node.inputs.map(withIdleProcessors) };
  return copy.kind === 'processor' ? { ...copy, processor: () => new IdleProcessor() } : copy;
}

class IdleProcessor extends StatefulProcessor {
  init(): void {}
  handleInputRows(): void {}
}

/** PySpark has one operator for all group functions, and Spark allows it in fewer places than Scala's. */
function checkGroupFunctions(nodes: readonly PlanNode[]): void {
  const [first, second] = nodes.filter((node) => node.kind === 'groupFunction');
  if (!first) return;
  const hasAggregation = (some: readonly PlanNode[]): boolean =>
    some.some(({ kind }) => kind === 'aggregate');
  const refusal = (rule: string, remedy: string): TwsError =>
    new TwsError(
      'CANNOT_BUNDLE',
      `On PySpark, ${first.method}() runs as applyInPandasWithState, which Spark ${rule}. ${remedy}.`,
    );
  if (second)
    throw refusal('allows only once in a query', 'Use transformWithState for all group functions but one');
  if (hasAggregation(nodesOf(first))) throw refusal('refuses after an aggregation', 'Use transformWithState');
  if (first.outputMode === 'Update' && hasAggregation(nodes)) {
    throw refusal(
      "refuses in outputMode 'Update' in a query with an aggregation",
      "Use flatMapGroupsWithState with outputMode 'Append'",
    );
  }
}
