import { createJob, type Job } from '../../job/job.js';
import type { PlanNode } from '../../job/plan.js';
import type { Run } from './run.js';

/** The job of a run, but with a frame for each row. Undefined if it takes no frames. */
export function withOneRowFrames({ internals: { batches } }: Run): Job | undefined {
  const { plan, operators } = batches!;
  const framed = new Set<unknown>(operators.filter(({ usesFrames }) => usesFrames).map(({ node }) => node));
  const rebuilt = (node: PlanNode): PlanNode => ({
    ...node,
    inputs: node.inputs.map(rebuilt),
    ...(framed.has(node) && { maxRecordsPerBatch: 1 }),
  });
  return framed.size > 0 ? createJob({ ...plan, root: rebuilt(plan.root) }) : undefined;
}
