import { hasColumn, type PlanNode, type StepNode } from '../../job/plan.js';
import { StructType } from '../../schema/types/data-type.js';

/** True of every step but select, which is left to Spark. */
export const callsFunction = (node: PlanNode): node is StepNode & { readColumns: 'all' } =>
  node.kind === 'step' && node.readColumns === 'all';

/** The functions that follow one another up to `last`. A row makes one trip to Node for them all. */
export class StepChain {
  readonly input: PlanNode;
  /** The columns that the functions make. The others stay in Spark, and so keep their marks. */
  readonly newType: StructType;
  readonly steps: StepNode[] = [];

  constructor(last: StepNode) {
    let node: PlanNode = last;
    for (; callsFunction(node); node = node.inputs[0]!) this.steps.unshift(node);
    this.input = node;
    this.newType = new StructType(
      last.shape.type!.fields.filter(({ name }) =>
        this.steps.some(({ keptColumns }) => !hasColumn(keptColumns, name)),
      ),
    );
  }
}
