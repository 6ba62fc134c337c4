import { dirname, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { inspect } from 'node:util';
import { specOf, type JobSpec } from '../../job/job-spec.js';
import { asStruct } from '../../state/evolution/schema-change.js';
import { columnTypeOf } from '../spark-type.js';
import type { Wire } from '../wire.js';
import { GroupTask } from './group-task.js';
import { dieWith } from './lifeline.js';
import { Link } from './link.js';
import { printSynchronously } from './printing.js';
import { ProcessorTask } from './processor-task.js';
import type { Task, TaskSettings } from './task.js';

type Methods = Record<string, (...args: Wire[]) => Wire>;

/** Answers a PySpark worker for as long as it lives. The arguments of the process are its three pipes. */
export async function serve(loadJob: () => Promise<unknown>): Promise<void> {
  const [input, output, lifeline] = process.argv.splice(2).map(Number) as [number, number, number];
  printSynchronously();
  dieWith(lifeline);
  // An error from a state call starts deep in the bridge, and its stack has to reach the job.
  Error.stackTraceLimit = 30;
  const link = new Link(input, output);
  let spec: JobSpec;
  try {
    spec = specOf(await loadJob());
    link.send('done', describeJob(spec));
  } catch (error) {
    link.send('error', stackOf(error));
    process.exit(1);
  }

  let task: Task | undefined;
  for (;;) {
    const [method, ...args] = link.receive() as [string, ...Wire[]];
    try {
      if (method === 'init') task = newTask(spec, args[0] as TaskSettings, link);
      link.send('done', (task as unknown as Methods)[method]!(...args));
    } catch (error) {
      link.send('error', stackOf(error));
    }
  }
}

function newTask(spec: JobSpec, settings: TaskSettings, link: Link): Task {
  const { logic } = spec;
  return 'func' in logic
    ? new GroupTask(spec, logic, settings)
    : new ProcessorTask(spec, logic.processor(), settings, link);
}

/** What Python needs to build the query. */
function describeJob(spec: JobSpec): Wire {
  const { logic, inputType } = spec;
  return {
    groupBy: spec.key.columns,
    timeMode: spec.timeMode,
    outputMode: spec.outputMode,
    watermark: spec.watermark ?? null,
    inputType: inputType ? columnTypeOf(inputType).jsonValue() : null,
    outputType: columnTypeOf(spec.outputType!).jsonValue(),
    outputTimeColumn: spec.outputTimeColumn ?? null,
    group:
      'func' in logic
        ? { stateType: asStruct(logic.stateType).jsonValue(), timeoutConf: logic.timeoutConf }
        : null,
  };
}

/** With its cause, and with paths as they are in the job's project, not in the folder that the bundle landed in. */
function stackOf(error: unknown): string {
  const folder = dirname(process.argv[1]!) + sep;
  return inspect(error).replaceAll(pathToFileURL(folder).href, '').replaceAll(`(${folder}`, '(');
}
