import type { OperatorNode } from '../../job/plan.js';
import { AggregateOperator } from './aggregate-operator.js';
import { DedupeOperator } from './dedupe-operator.js';
import { GroupFunctionOperator } from './group-function-operator.js';
import type { Operator, Setting } from './operator.js';
import { ProcessorOperator } from './processor-operator.js';

type OperatorClass<Node> = new (node: Node, setting: Setting) => Operator;

const CLASSES: { [Node in OperatorNode as Node['kind']]: OperatorClass<Node> } = {
  processor: ProcessorOperator,
  groupFunction: GroupFunctionOperator,
  dedupe: DedupeOperator,
  aggregate: AggregateOperator,
};

export function createOperator(node: OperatorNode, setting: Setting): Operator {
  return new (CLASSES[node.kind] as OperatorClass<OperatorNode>)(node, setting);
}
