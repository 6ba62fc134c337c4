import { planOf, type Job } from '../../job/job.js';
import { sourceRolesOf } from '../../job/source-roles.js';
import {
  checkJob,
  type CheckJobOptions,
  type CheckReport,
  type JobProperty,
} from '../../properties/fast-check.js';
import { readBatches, toGivenRows } from '../../properties/sourced-rows.js';
import { TwsError } from '../../support/tws-error.js';
import { LESSON_FILES } from '../project.js';
import type { Calls } from '../protocol.js';
import { cellsOf } from '../table/cell-text.js';
import { readFiles } from './read-files.js';
import { readTable } from './read-table.js';
import type { Session } from './session.js';

// A quarter of the usual number, since somebody is waiting and can ask again.
const RANDOM_STREAMS = 50;
const ALWAYS: JobProperty[] = ['deterministic', 'restart-safe', 'keys-isolated'];

/** Runs `checkJob`, with a lesson's own rows and reference where it has them. */
export async function findBug(
  session: Session,
  also: readonly JobProperty[],
): Promise<ReturnType<Calls['findBug']>> {
  const { lesson, files } = session.scene.project;
  let checked: string[] = [];
  try {
    const { job } = session.loadJob();
    session.enter('in the search');
    const hasOwn = lesson && LESSON_FILES.search in files;
    const options = (hasOwn ? session.modules.load(LESSON_FILES.search).default : {}) as CheckJobOptions;
    const properties = [...new Set([...ALWAYS, ...(options.properties ?? []), ...also])];
    checked = [
      'no-errors',
      ...properties,
      ...(['invariant', 'reference'] as const).filter((own) => options[own]),
    ];
    try {
      const check = (more?: CheckJobOptions): CheckReport =>
        checkJob(job, { numRuns: RANDOM_STREAMS, ...options, ...more, properties, onWarning() {} });
      const first = check();
      // Made-up rows have not reached all of the job, so the table's rows are varied next.
      const examples = first.warnings.length > 0 && !hasOwn ? await examplesOf(session, job) : undefined;
      const { streams, warnings } = examples ? check({ examples }) : first;
      return { checked, passed: { streams, warnings } };
    } catch (error) {
      if (!(error instanceof TwsError && 'batches' in error)) throw error;
      const batches = readBatches(job, error.batches).map(({ processingTime, rows }) => ({
        processingTime,
        rows: rows.map(({ source = '', row }) => ({ source, cells: cellsOf(row) })),
      }));
      return { checked, found: { report: error.message.replace(/^\S+ /, ''), table: { batches } } };
    }
  } catch (error) {
    return { checked, problem: session.problemOf(error) };
  }
}

async function examplesOf({ scene }: Session, job: Job): Promise<CheckJobOptions['examples']> {
  const { inputs, flags } = scene.project;
  const [roles, sayNothing] = [sourceRolesOf(planOf(job)), (): void => {}];
  const table = scene.table ?? (await readFiles(inputs, roles, flags, sayNothing));
  const rows = (await readTable(table, roles, flags, sayNothing)).flatMap((batch) => batch.rows);
  const hasAll = roles.every(({ name }) => rows.some(({ source }) => source === name));
  return hasAll ? (toGivenRows(job, rows) as CheckJobOptions['examples']) : undefined;
}
