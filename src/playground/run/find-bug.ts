import { checkJob, type CheckJobOptions, type JobProperty } from '../../properties/fast-check.js';
import { readBatches } from '../../properties/sourced-rows.js';
import { TwsError } from '../../support/tws-error.js';
import { LESSON_FILES } from '../project.js';
import type { Calls } from '../protocol.js';
import { cellsOf } from '../table/cell-text.js';
import type { Session } from './session.js';

// A quarter of the usual number, since somebody is waiting and can ask again.
const RANDOM_STREAMS = 50;
const ALWAYS: JobProperty[] = ['deterministic', 'restart-safe', 'keys-isolated'];

/** Runs `checkJob`, with a lesson's own rows and reference where it has them. */
export function findBug(session: Session, also: readonly JobProperty[]): ReturnType<Calls['findBug']> {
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
      const { streams, warnings } = checkJob(job, {
        numRuns: RANDOM_STREAMS,
        ...options,
        properties,
        onWarning() {},
      });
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
