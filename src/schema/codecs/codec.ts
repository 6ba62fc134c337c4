import { showValue } from '../../support/show-value.js';
import { TwsError } from '../../support/tws-error.js';

/**
 * A checked value, private to the package and never changed. A struct is an array by position, a map is an
 * array of pairs, a timestamp is epoch ms, and a long is a `bigint` only where a number cannot hold it.
 */
export type Stored = null | boolean | number | bigint | string | Uint8Array | readonly Stored[];

/** Checks and copies the values of one type. Null is the business of whatever holds the value. */
export interface Codec {
  encode(value: unknown): Stored;
  decode(stored: Stored): unknown;
  /** Both in one, where that is quicker. */
  readonly copy?: (value: unknown) => unknown;
}

/** Thrown inside codecs. It gathers its path on the way out, so that values that fit pay nothing for it. */
export class Mismatch extends Error {
  path = '';

  constructor(
    readonly condition: string,
    /** Continues the sentence "field a.b ...". */
    readonly problem: string,
  ) {
    super(problem);
  }
}

const WRONG_TYPE = 'FIELD_DATA_TYPE_UNACCEPTABLE';
export const NOT_NULLABLE = 'FIELD_NOT_NULLABLE';

export function wrongType(typeName: string, value: unknown, accepted: string): Mismatch {
  return new Mismatch(
    WRONG_TYPE,
    `is ${showValue(value)}, which does not fit ${typeName}. Give ${accepted}.`,
  );
}

export function notNullable(value: unknown): Mismatch {
  return new Mismatch(
    NOT_NULLABLE,
    `is ${value === null ? 'null' : 'missing'}, but the schema says not null. Give a value, or allow null.`,
  );
}

export function within(step: string, error: unknown): unknown {
  if (error instanceof Mismatch) error.path = step + error.path;
  return error;
}

/** Turns a mismatch into the public error. Any other error is the user's own, and stays as it is. */
export function explainMismatch(operation: string, error: unknown, subject = 'the value'): unknown {
  if (!(error instanceof Mismatch)) return error;
  const { condition, problem } = error;
  const path = error.path.replace(/^\./, '');
  const suffix = path && (condition === WRONG_TYPE || condition === NOT_NULLABLE) ? '_WITH_NAME' : '';
  const place = !path ? subject : path.startsWith('[') ? subject + path : `field ${path} of ${subject}`;
  return new TwsError(condition + suffix, `${operation}: ${place} ${problem}`);
}

export const unchanged = (stored: Stored): unknown => stored;
