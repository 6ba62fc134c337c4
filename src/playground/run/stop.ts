import type { Problem } from '../project.js';

/** Ends a run with a problem that is already put in words. */
export class Stop extends Error {
  constructor(readonly problem: Problem) {
    super(problem.message);
  }
}
