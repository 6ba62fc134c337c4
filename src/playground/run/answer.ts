import { planOf } from '../../job/job.js';
import { sourceRolesOf } from '../../job/source-roles.js';
import type { InputFile, PlayFlags } from '../project.js';
import type { Calls, Request } from '../protocol.js';
import { findBug } from './find-bug.js';
import { readFiles } from './read-files.js';
import { runScene } from './run-scene.js';
import { Session } from './session.js';

export function answer<Given extends Request>(
  request: Given,
  showLife: (doing: string) => void,
): Promise<ReturnType<Calls[Given['name']]>>;
export async function answer(
  { name, argument }: Request,
  showLife: (doing: string) => void,
): Promise<unknown> {
  if (name === 'run') return runScene(new Session(argument, showLife));
  const session = new Session(argument.scene, showLife);
  return name === 'read' ? readNewRows(session, argument.inputs) : findBug(session, argument.also);
}

async function readNewRows(session: Session, inputs: InputFile[]): Promise<ReturnType<Calls['read']>> {
  const { notes, scene } = session;
  try {
    const roles = sourceRolesOf(planOf(session.loadJob().job));
    const read = (flags: PlayFlags) => readFiles(inputs, roles, flags, (note) => notes.push(note));
    const { lesson, flags: given } = scene.project;
    // A lesson's size of batch suits only its own few rows.
    const flags = lesson ? { ...given, batchSize: undefined } : given;
    // New rows need not have the column that drove the clock for the old ones.
    const table = await read(flags).catch((error: unknown) => {
      if (!String(error).includes('which --processing-time-column needs')) throw error;
      return read({ ...flags, processingTimeColumn: undefined });
    });
    return { table, notes };
  } catch (error) {
    return { problem: session.problemOf(error), notes };
  }
}
