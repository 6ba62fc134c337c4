import { showValue } from '../../support/show-value.js';
import { NestingGuard } from '../../support/nesting.js';
import { TwsError } from '../../support/tws-error.js';
import {
  isArray,
  isBytes,
  isDate,
  isDateTime,
  isDecimalLike,
  isDuration,
  isIterableObject,
  isMap,
  isObject,
  isPlainObject,
} from '../../support/value-kinds.js';
import { rowEntries } from '../../schema/rows/row-entries.js';
import { Row } from '../../schema/rows/row.js';

export type PlainRow = Record<string, unknown>;

type MapTime = (epochMs: number) => number;

/** Whether it holds only what JSON writes as it is. Most rows do, and need no copy. */
export function isFlatRow(row: unknown): row is PlainRow {
  if (!isPlainObject(row)) return false;
  for (const name in row) {
    const value = row[name];
    if (typeof value !== 'string' && !Number.isFinite(value) && typeof value !== 'boolean' && value !== null)
      return false;
  }
  return true;
}

/** Without an output schema a job may emit anything. What has no columns goes into one called `value`. */
export function plainRow(row: unknown, mapTime?: MapTime): PlainRow {
  if (isFlatRow(row)) return row;
  const plain = plainValue(row, mapTime);
  return isPlainObject(plain) || isArray(plain) ? Object.fromEntries(rowEntries(plain)) : { value: plain };
}

/** A copy made of primitives, dates, durations, bytes, arrays, maps and plain objects. */
export function plainValue(
  given: unknown,
  mapTime: MapTime = (epochMs) => epochMs,
  guard = new NestingGuard('An output row'),
): unknown {
  const copy = (value: unknown): unknown => {
    if (typeof value === 'function' || typeof value === 'symbol') throw unprintable(value);
    if (!isObject(value)) return value ?? null;
    if (isDate(value) || isDateTime(value)) {
      if (Number.isNaN(value.valueOf())) throw unprintable(value);
      return new Date(mapTime(value.valueOf()));
    }
    if (isBytes(value) || isDuration(value)) return value;
    if (isDecimalLike(value)) return (value as { toString(): string }).toString();
    return guard.inside(value, () => {
      if (isMap(value)) return new Map(Array.from(value, ([key, item]) => [copy(key), copy(item)]));
      if (!(value instanceof Row) && isIterableObject(value)) return Array.from(value, copy);
      const entries = value instanceof Row ? rowEntries(value) : Object.entries(value);
      return Object.fromEntries(entries.map(([name, item]) => [name, copy(item)]));
    });
  };
  return copy(given);
}

function unprintable(value: unknown): TwsError {
  return new TwsError('CANNOT_PRINT', `An output row holds ${showValue(value)}. Emit a value or null there.`);
}
