import { showValue, listNames } from './show-value.js';
import { TwsError } from './tws-error.js';
import { isArray, isIterableObject, isPlainObject } from './value-kinds.js';

/** `what` names the argument and `expected` ends the sentence "... must be". */
export function invalidArgument(what: string, expected: string, value: unknown): TwsError {
  return new TwsError('INVALID_ARGUMENT', `${what} must be ${expected}, but is ${showValue(value)}.`);
}

export function checkOptions(owner: string, options: unknown, known: readonly string[]): void {
  if (!isPlainObject(options)) {
    throw invalidArgument(`The options of ${owner}`, `an object with any of ${listNames(known)}`, options);
  }
  for (const name of Object.keys(options)) {
    if (known.includes(name)) continue;
    throw new TwsError(
      'UNKNOWN_OPTION',
      `${owner} has no option ${showValue(name)}. Known options: ${listNames(known)}.`,
    );
  }
}

/** Matches in any letter case, as Spark does, and returns the listed spelling. */
export function oneOf<T extends string>(
  what: string,
  value: unknown,
  choices: readonly T[],
  condition: string,
): T {
  const wanted = typeof value === 'string' ? value.toLowerCase() : undefined;
  const choice = choices.find((candidate) => candidate.toLowerCase() === wanted);
  if (choice !== undefined) return choice;
  throw new TwsError(condition, `${what} must be one of ${listNames(choices)}, but is ${showValue(value)}.`);
}

export function checkBoolean(what: string, value: unknown): boolean {
  if (typeof value === 'boolean') return value;
  throw invalidArgument(what, 'true or false', value);
}

export function checkWholeNumber(what: string, value: unknown, least: number): number {
  if (typeof value === 'number' && Number.isSafeInteger(value) && value >= least) return value;
  throw invalidArgument(what, `a whole number, ${least} or more`, value);
}

export function checkFunction(what: string, value: unknown): void {
  if (typeof value !== 'function') throw invalidArgument(what, 'a function', value);
}

/** An array is returned as it is. A string is refused: it would be taken apart into characters. */
export function toArray<T>(what: string, items: Iterable<T>): readonly T[] {
  if (isArray(items)) return items as readonly T[];
  if (isIterableObject(items)) return Array.from(items);
  throw invalidArgument(what, 'an array or another iterable (put a single one in [ ])', items);
}
