import { dirname, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { inspect } from 'node:util';
import { planOf } from '../../job/job.js';
import { nodesOf, type PlanNode, type StepNode } from '../../job/plan.js';
import type { Wire } from '../wire.js';
import { describePlan } from './describe.js';
import { GroupTask } from './group-task.js';
import { dieWith } from './lifeline.js';
import { Link } from './link.js';
import { printSynchronously } from './printing.js';
import { ProcessorTask } from './processor-task.js';
import { StepTask } from './step-task.js';
import type { TaskSettings } from './task.js';

type Methods = Record<string, (...args: Wire[]) => Wire>;

/** Answers its host for as long as it lives. The arguments of the process are its three pipes. */
export async function serve(loadJob: () => Promise<unknown>): Promise<void> {
  const [input, output, lifeline] = process.argv.splice(2).map(Number) as [number, number, number];
  printSynchronously();
  dieWith(lifeline);
  // An error from a state call starts deep in the bridge, and its stack has to reach the job.
  Error.stackTraceLimit = 30;
  const link = new Link(input, output);
  let nodes: PlanNode[];
  try {
    const plan = planOf(await loadJob());
    nodes = nodesOf(plan.root);
    link.send('done', describePlan(plan));
  } catch (error) {
    link.send('error', stackOf(error));
    process.exit(1);
  }

  // One worker serves any of the query's nodes, so each call names its own.
  const tasks = new Map<number, object>();
  for (;;) {
    const [id, method, ...args] = link.receive() as [number, string, ...Wire[]];
    try {
      if (method === 'init') tasks.set(id, newTask(nodes[id]!, args[0] as TaskSettings, link));
      link.finish((tasks.get(id) as Methods)[method]!(...args));
    } catch (error) {
      link.send('error', stackOf(error));
    }
  }
}

function newTask(node: PlanNode, settings: TaskSettings, link: Link): object {
  if (node.kind === 'processor') return new ProcessorTask(node, settings, link);
  if (node.kind === 'groupFunction') return new GroupTask(node, settings, link);
  return new StepTask(node as StepNode);
}

/** With its cause, and with paths as they are in the job's project, not in the folder that the bundle landed in. */
function stackOf(error: unknown): string {
  const folder = dirname(process.argv[1]!) + sep;
  return inspect(error).replaceAll(pathToFileURL(folder).href, '').replaceAll(`(${folder}`, '(');
}
