import { planOf, type Job } from '../../job/job.js';
import { nodesOf } from '../../job/plan.js';
import { sourceRolesOf } from '../../job/source-roles.js';
import { LESSON_FILES } from '../project.js';
import type { InputView, Outcome } from '../protocol.js';
import { Player } from './player.js';
import { readFiles } from './read-files.js';
import { readTable, sourceViews } from './read-table.js';
import type { Session } from './session.js';

/** Loads the job, reads its rows and runs them. Whatever goes wrong is part of the outcome. */
export async function runScene(session: Session): Promise<Outcome> {
  const { scene, notes } = session;
  const { inputs, flags, lesson } = scene.project;
  const say = (note: string): void => void notes.push(note);
  let input: InputView | undefined;
  let player: Player | undefined;
  try {
    const { job, startTester } = session.loadJob();
    const roles = sourceRolesOf(planOf(job));
    session.enter('while its rows were read');
    // What the readers remark on a lesson's files is nothing that its reader could mend.
    const table = scene.table ?? (await readFiles(inputs, roles, flags, lesson ? () => {} : say));
    if (table.cutNote) say(table.cutNote);
    input = { table, sources: sourceViews(roles, table), usesProcessingTime: usesProcessingTime(job) };
    const batches = await readTable(table, roles, flags, say);

    player = new Player(session, job, startTester);
    await player.play(batches);
    const run = player.result(input);
    const rows = batches.flatMap((batch) => batch.rows.map(({ row }) => row));
    const isAsGiven = lesson && scene.entry === scene.project.entry;
    const verdict = isAsGiven ? await judge(session, { rows, output: player.stream.output }) : undefined;
    return { input, run, notes, verdict };
  } catch (error) {
    return { input, run: player?.result(input!), problem: session.problemOf(error), notes };
  }
}

const usesProcessingTime = (job: Job): boolean =>
  nodesOf(planOf(job).root).some((node) => 'timeMode' in node && node.timeMode === 'ProcessingTime');

async function judge(session: Session, run: object): Promise<string | true> {
  session.enter('while the task was checked');
  try {
    const check = session.modules.load(LESSON_FILES.task).default as (run: object) => Promise<string | true>;
    return await check(run);
  } catch (error) {
    return `On the rows of the check, the job fails: ${session.problemOf(error).message}`;
  }
}
