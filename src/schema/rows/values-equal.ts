import type { Duration } from 'luxon';
import { NestingGuard } from '../../support/nesting.js';
import {
  isArray,
  isBytes,
  isDate,
  isDateTime,
  isDecimalLike,
  isDuration,
  isMap,
  isObject,
  isPlainObject,
} from '../../support/value-kinds.js';
import { durationToInterval, MICROS_PER } from '../../time/duration.js';

/**
 * Equality as Spark has it: NaN equals NaN, 0 equals -0, 1 equals 1n, and what is missing equals null.
 * `unwrap` lets the caller turn a container of its own into a plain one.
 */
export function valuesEqual(left: unknown, right: unknown, unwrap: (value: unknown) => unknown): boolean {
  const guard = new NestingGuard('The row');
  const equal = (first: unknown, second: unknown): boolean => {
    const [a, b] = [comparable(unwrap(first)), comparable(unwrap(second))];
    if (!isObject(a) || !isObject(b)) return a === b || Object.is(a, b);
    if (isBytes(a)) return isBytes(b) && a.length === b.length && a.every((byte, index) => byte === b[index]);
    if (isDate(a) || isDateTime(a))
      return (isDate(b) || isDateTime(b)) && Object.is(a.valueOf(), b.valueOf());
    if (isDecimalLike(a)) return isDecimalLike(b) && a.toExponential() === b.toExponential();
    if (isDuration(a)) return isDuration(b) && lengthOf(a) === lengthOf(b);
    return guard.inside(first as object, () => containersEqual(a, b, equal));
  };
  return equal(left, right);
}

function lengthOf(duration: Duration): string | undefined {
  const interval = durationToInterval(duration);
  return interval && `${interval.months} ${BigInt(interval.days) * MICROS_PER.days + interval.micros}`;
}

function comparable(value: unknown): unknown {
  return typeof value === 'bigint' && Number.isSafeInteger(Number(value)) ? Number(value) : (value ?? null);
}

function containersEqual(a: object, b: object, equal: (a: unknown, b: unknown) => boolean): boolean {
  if (isArray(a))
    return isArray(b) && a.length === b.length && [...a].every((item, index) => equal(item, b[index]));
  if (isMap(a)) {
    if (!isMap(b) || a.size !== b.size) return false;
    return [...a].every(([key, item]) =>
      b.has(key)
        ? equal(item, b.get(key))
        : [...b].some(([otherKey, other]) => equal(key, otherKey) && equal(item, other)),
    );
  }
  if (!isPlainObject(a) || !isPlainObject(b)) return a === b;
  const names = Object.keys(a);
  return (
    names.length === Object.keys(b).length &&
    names.every((name) => Object.hasOwn(b, name) && equal(a[name], b[name]))
  );
}
