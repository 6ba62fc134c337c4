import { TwsError } from './tws-error.js';

/** How many arrays, maps and structs may lie inside one another, in a schema or a value. */
export const MAX_NESTING = 100;

export function tooDeep(what: string): TwsError {
  return new TwsError(
    'NESTING_TOO_DEEP',
    `${what} is nested more than ${MAX_NESTING} levels deep. Flatten it.`,
  );
}

/** Bounds a walk over a value that has no schema to bound it. */
export class NestingGuard {
  private readonly ancestors: object[] = [];

  constructor(private readonly what: string) {}

  inside<T>(container: object, visit: () => T): T {
    if (this.ancestors.includes(container)) {
      throw new TwsError('CYCLIC_VALUE', `${this.what} is cyclic: it contains itself. Remove the cycle.`);
    }
    if (this.ancestors.length >= MAX_NESTING) throw tooDeep(this.what);
    this.ancestors.push(container);
    const result = visit();
    this.ancestors.pop();
    return result;
  }
}
