// What Python needs to build the query. python/tws_job/_query.py is the other end.
import { nodesOf, sourcesOf, type OperatorNode, type Plan, type PlanNode } from '../../job/plan.js';
import { asStruct } from '../../state/evolution/schema-change.js';
import { whyItNeedsJvm } from '../needs-jvm.js';
import { columnTypeOf } from '../spark-type.js';
import type { Wire } from '../wire.js';
import { callsFunction, StepChain } from './step-chain.js';

/** A node's id is its place in `nodesOf`. */
export function describePlan({ root }: Plan): Wire {
  const nodes = nodesOf(root);
  const describe = (node: PlanNode): Wire => {
    const inputs = callsFunction(node) ? [new StepChain(node).input] : node.inputs;
    return {
      id: nodes.indexOf(node),
      kind: node.kind,
      inputs: inputs.map(describe),
      type: node.shape.type ? columnTypeOf(node.shape.type).jsonValue() : null,
      inputTimeColumn: inputs[0]?.shape.eventTimes[0]?.column ?? null,
      ...detailsOf(node),
    };
  };
  return {
    root: describe(root),
    sources: sourcesOf(root).map(({ name }) => name ?? null),
    hasProcessor: nodes.some(({ kind }) => kind === 'processor'),
    needsJvm: whyItNeedsJvm(nodes) ?? null,
  };
}

function detailsOf(node: PlanNode): object {
  switch (node.kind) {
    case 'source':
      return { name: node.name ?? null, schemaName: node.schemaName };
    case 'step':
      return callsFunction(node)
        ? { newColumns: new StepChain(node).newType.fieldNames() }
        : { kind: 'select' };
    case 'watermark':
      return { column: node.column, delayMs: node.delayMs };
    case 'union':
      return {};
    case 'dedupe':
      return {
        groupBy: node.key.columns,
        isWithinWatermark: node.isWithinWatermark,
        needsShuffle: needsShuffle(node),
      };
    case 'aggregate':
      return {
        groupBy: node.groupKey.columns,
        window: node.window ?? null,
        aggregates: Array.from(node.aggregates, ([name, { func, column }]) => [name, func, column ?? null]),
        needsShuffle: !node.window && needsShuffle(node),
      };
    case 'processor':
      return {
        groupBy: node.key.columns,
        outputMode: node.outputMode,
        timeMode: node.timeMode,
        outputTimeColumn: node.outputTimeColumn ?? null,
      };
    case 'groupFunction':
      return {
        groupBy: node.key.columns,
        outputMode: node.outputMode,
        stateType: asStruct(node.stateType).jsonValue(),
        timeoutConf: node.timeoutConf,
        method: node.method,
        skipsInitialKeys: node.skipsInitialKeys,
      };
  }
}

/** Whether an aggregation before it has the same key or none, so that Spark may put no shuffle between them. */
function needsShuffle({ key: { columns }, inputs }: OperatorNode): boolean {
  const fits = (others: readonly string[]): boolean =>
    [0, columns.length].includes(others.length) && others.every((column) => columns.includes(column));
  return nodesOf(inputs[0]!).some((node) => node.kind === 'aggregate' && fits(node.key.columns));
}
