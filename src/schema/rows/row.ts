import type { Duration } from 'luxon';
import { invalidArgument, toArray } from '../../support/arguments.js';
import { NestingGuard } from '../../support/nesting.js';
import { listNames, showValue } from '../../support/show-value.js';
import { TwsError } from '../../support/tws-error.js';
import {
  isArray,
  isBytes,
  isDate,
  isDuration,
  isMap,
  isObject,
  isPlainObject,
} from '../../support/value-kinds.js';
import { StructType } from '../types/data-type.js';
import { valuesEqual } from './values-equal.js';

const BRAND = Symbol.for('tws-tester.Row');

/** A field's position, from 0, or its name. */
type Field = number | string;

/** Ordered values that may have names. Plain objects serve as rows too; a `Row` adds positions and checked getters. */
export class Row implements Iterable<unknown> {
  // Ordinary properties, so that a test runner's toEqual sees them.
  private readonly values: readonly unknown[];
  private readonly names: readonly string[] | undefined;
  readonly #positions = new Map<string, number>();

  /** `new Row({ id: 1, name: 'a' })`, `new Row([1, 'a'])`, or `new Row([1, 'a'], ['id', 'name'])`. */
  constructor(fields: Readonly<Record<string, unknown>>);
  constructor(values: readonly unknown[], names?: readonly string[] | StructType);
  constructor(source: unknown, names?: readonly string[] | StructType) {
    if (isArray(source)) {
      this.values = [...source];
      this.names = names === undefined ? undefined : checkNames(names, source);
    } else if (isPlainObject(source) && names === undefined) {
      this.values = Object.values(source);
      this.names = Object.keys(source);
    } else {
      throw invalidArgument("A Row's contents", 'a plain object, or an array with optional names', source);
    }
    // Of a repeated name, the first is found, as in PySpark.
    this.names?.forEach((name, position) => this.#positions.has(name) || this.#positions.set(name, position));
  }

  static [Symbol.hasInstance](value: unknown): boolean {
    return isObject(value) && BRAND in value;
  }

  /** The number of fields. */
  get length(): number {
    return this.values.length;
  }

  /** The names in order, or `undefined` for a row without names. */
  fieldNames(): string[] | undefined {
    return this.names && [...this.names];
  }

  /** The position of a name. */
  fieldIndex(name: string): number {
    const position = this.#positions.get(name);
    if (position !== undefined) return position;
    if (!this.names) throw this.noNames('UNSUPPORTED_CALL.FIELD_INDEX');
    throw new TwsError(
      'FIELD_NOT_FOUND',
      `The row has no field ${showValue(name)}. Known fields: ${listNames(this.names)}.`,
    );
  }

  /** A value by position or by name, which may be null. */
  get(field: Field): unknown {
    if (typeof field === 'string') return this.values[this.fieldIndex(field)] ?? null;
    if (Number.isInteger(field) && field >= 0 && field < this.length) return this.values[field] ?? null;
    throw invalidArgument(
      'A position in this row',
      `a whole number, 0 or more and below ${this.length}`,
      field,
    );
  }

  /** Whether a field is null. The typed getters throw if it is. */
  isNullAt(field: Field): boolean {
    return this.get(field) === null;
  }

  /** A boolean. Like all the typed getters, it throws on null and on another type. */
  getBoolean(field: Field): boolean {
    return this.typed(field, 'a boolean', (value) => typeof value === 'boolean');
  }

  /** A string. */
  getString(field: Field): string {
    return this.typed(field, 'a string', (value) => typeof value === 'string');
  }

  /** A whole number that fits 32 bits. */
  getInt(field: Field): number {
    const isInt = (value: unknown): value is number | bigint =>
      isSafeWhole(value) && (Number(value) | 0) === Number(value);
    return Number(this.typed(field, 'a whole number of 32 bits', isInt));
  }

  /** A whole number below 2^53. */
  getLong(field: Field): number {
    return Number(this.typed(field, 'a whole number below 2^53 (getBigInt reads larger ones)', isSafeWhole));
  }

  /** A whole number, as a `bigint`. */
  getBigInt(field: Field): bigint {
    return BigInt(
      this.typed(field, 'an exact whole number', (value) => typeof value === 'bigint' || isSafeWhole(value)),
    );
  }

  /** Any number. */
  getDouble(field: Field): number {
    return this.typed(field, 'a number', (value) => typeof value === 'number');
  }

  /** A decimal, as its exact text. */
  getDecimal(field: Field): string {
    return this.typed(field, "a decimal such as '12.50'", matches(/^-?\d+(\.\d+)?$/));
  }

  /** A date, as its ISO text. */
  getDate(field: Field): string {
    return this.typed(field, "a date such as '2026-01-31'", matches(/^\d{4}-\d\d-\d\d$/));
  }

  /** A timestamp. */
  getTimestamp(field: Field): Date {
    return this.typed(field, 'a Date', isDate);
  }

  /** An interval, as a luxon `Duration`. */
  getInterval(field: Field): Duration {
    return this.typed(field, 'a luxon Duration', isDuration);
  }

  /** A binary value. */
  getBinary(field: Field): Uint8Array {
    return this.typed(field, 'a Uint8Array', isBytes);
  }

  /** An array. */
  getList(field: Field): readonly unknown[] {
    return this.typed(field, 'an array', isArray);
  }

  /** A map. */
  getMap(field: Field): ReadonlyMap<unknown, unknown> {
    return this.typed(field, 'a Map', isMap);
  }

  /** A nested row or plain object, as a `Row`. */
  getStruct(field: Field): Row {
    const struct = this.typed(
      field,
      'a Row or a plain object',
      (value) => value instanceof Row || isPlainObject(value),
    );
    return struct instanceof Row ? struct : new Row(struct);
  }

  /** A plain object. With `recursive`, nested rows become plain objects too. Of a repeated name, the last is kept. */
  asDict(recursive = false): Record<string, unknown> {
    if (!this.names) throw this.noNames('CANNOT_CONVERT_TYPE');
    const dict = Object.fromEntries(this.names.map((name, position) => [name, this.get(position)]));
    return recursive ? (withoutRows(dict, new NestingGuard('The row')) as typeof dict) : dict;
  }

  /** The values of these fields, by name. */
  getValuesMap<T = unknown>(fieldNames: Iterable<string>): Map<string, T> {
    return new Map(
      toArray('The argument of getValuesMap()', fieldNames).map((name) => [name, this.get(name) as T]),
    );
  }

  /** Whether the values are equal, in order. As in Spark, the names are ignored. */
  equals(other: unknown): boolean {
    return (
      other instanceof Row && valuesEqual(this, other, (value) => (value instanceof Row ? [...value] : value))
    );
  }

  [Symbol.iterator](): Iterator<unknown> {
    return this.values.map((value) => value ?? null).values();
  }

  toString(): string {
    const shown = this.values.map((value) => showValue(value));
    return `Row(${(this.names?.map((name, position) => `${name}=${shown[position]}`) ?? shown).join(', ')})`;
  }

  private typed<T>(field: Field, expected: string, fits: (value: unknown) => value is T): T {
    const value = this.get(field);
    if (fits(value)) return value;
    const subject = `Field ${showValue(field)} of the row`;
    if (value === null)
      throw new TwsError('ROW_VALUE_IS_NULL', `${subject} is null. Check isNullAt() first, or use get().`);
    throw new TwsError(
      'FIELD_DATA_TYPE_UNACCEPTABLE',
      `${subject} is ${showValue(value)}, not ${expected}. Use the getter for its type.`,
    );
  }

  private noNames(condition: string): TwsError {
    return new TwsError(
      condition,
      `${this.toString()} has no field names. Use positions, or make it with names.`,
    );
  }
}

Object.defineProperty(Row.prototype, BRAND, { value: true });

function checkNames(given: readonly string[] | StructType, values: readonly unknown[]): string[] {
  const names = given instanceof StructType ? given.fieldNames() : given;
  if (!isArray(names) || !names.every((name) => typeof name === 'string')) {
    throw invalidArgument("A Row's names", 'an array of strings or a StructType', given);
  }
  if (names.length === values.length) return [...names];
  throw new TwsError(
    'FIELD_STRUCT_LENGTH_MISMATCH',
    `A Row needs one value for each of ${listNames(names)}, but got ${showValue(values)}.`,
  );
}

function isSafeWhole(value: unknown): value is number | bigint {
  return Number.isSafeInteger(typeof value === 'bigint' ? Number(value) : value);
}

function matches(pattern: RegExp): (value: unknown) => value is string {
  return (value): value is string => typeof value === 'string' && pattern.test(value);
}

function withoutRows(value: unknown, guard: NestingGuard): unknown {
  if (!isObject(value)) return value;
  const inner = (item: unknown): unknown => withoutRows(item, guard);
  const innerPair = <Key>([key, item]: [Key, unknown]): [Key, unknown] => [key, inner(item)];
  if (isArray(value)) return guard.inside(value, () => value.map(inner));
  if (isMap(value)) return guard.inside(value, () => new Map(Array.from(value, innerPair)));
  const struct = value instanceof Row ? value.asDict() : value;
  return isPlainObject(struct)
    ? guard.inside(value, () => Object.fromEntries(Object.entries(struct).map(innerPair)))
    : value;
}
