import { MicroBatches } from '../engine/micro-batches.js';
import { type Plan, type PlanNode } from '../job/plan.js';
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
