// Values are recognised by brand: under Jest, `instanceof` fails for those made in another realm.
import type { DateTime, Duration } from 'luxon';

/** A big.js or decimal.js value. */
export interface DecimalLike {
  toExponential(): string;
  readonly e: number;
  readonly s: number;
}

export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

export function isObject(value: unknown): value is Record<PropertyKey, unknown> {
  return typeof value === 'object' && value !== null;
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (!isObject(value)) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null || Object.getPrototypeOf(prototype) === null;
}

export const isArray: (value: unknown) => value is readonly unknown[] = Array.isArray;

export function isIterableObject(value: unknown): value is Iterable<unknown> {
  return isObject(value) && typeof value[Symbol.iterator] === 'function';
}

export function isDate(value: unknown): value is Date {
  return isObject(value) && (value instanceof Date || tagOf(value) === 'Date');
}

export function isMap(value: unknown): value is ReadonlyMap<unknown, unknown> {
  return isObject(value) && (value instanceof Map || tagOf(value) === 'Map');
}

export function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && tagOf(value) === 'Uint8Array';
}

export function isDateTime(value: unknown): value is DateTime {
  return isObject(value) && value.isLuxonDateTime === true && typeof value.toMillis === 'function';
}

export function isDuration(value: unknown): value is Duration {
  return isObject(value) && value.isLuxonDuration === true && typeof value.toMillis === 'function';
}

export function isDecimalLike(value: unknown): value is DecimalLike {
  return isObject(value) && typeof value.toExponential === 'function' && 'e' in value && 's' in value;
}
