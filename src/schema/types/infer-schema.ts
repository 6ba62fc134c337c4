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
  isMap,
  isObject,
  isPlainObject,
} from '../../support/value-kinds.js';
import { ArrayType, MapType, StructField, StructType, toType, type AnyType } from './data-type.js';
import { toRowArray } from '../frames/frame.js';
import { rowEntries } from '../rows/row-entries.js';
import { Row } from '../rows/row.js';
import { withBigInt } from './with-big-int.js';

/**
 * The schema of some rows. Fields keep the order in which they first appear, and all are nullable.
 * A whole number is a long, unless its column also holds a fraction.
 */
export function inferSchema(rows: Iterable<object>): StructType {
  const all = toRowArray('The rows of inferSchema', rows);
  if (all.length === 0) {
    throw new TwsError(
      'CANNOT_INFER_EMPTY_SCHEMA',
      'There are no rows to infer a schema from. Give a row, or write the schema.',
    );
  }
  const shape = new Shape('');
  const guard = new NestingGuard('A row');
  for (const row of all) shape.addStruct(row, rowEntries(row), guard);
  return shape.toType(false) as StructType;
}

/** The type of one column's values. What they leave open, such as the elements of empty arrays, is void. */
export function inferColumnType(name: string, values: Iterable<unknown>): AnyType {
  const shape = new Shape(name);
  const guard = new NestingGuard(`Column ${showValue(name)}`);
  for (const value of values) shape.add(value, guard);
  return shape.toType(true);
}

// Not a DDL name: a long that was given as a JavaScript bigint, and is read back as one.
const BIG_LONG = 'long (as bigint)';

function commonKind(seen: string, next: string): string | undefined {
  if (seen === 'void') return next;
  if (seen.startsWith('interval') && next.startsWith('interval')) return 'interval';
  const other = seen === 'long' ? next : next === 'long' ? seen : undefined;
  return other === 'double' || other === BIG_LONG ? other : undefined;
}

/** What has been seen at one place in the rows. */
class Shape {
  private kind = 'void';
  private example: unknown;
  private readonly parts = new Map<string, Shape>();

  constructor(private readonly path: string) {}

  add(value: unknown, guard: NestingGuard): void {
    if (value == null) return;
    if (isPlainObject(value) || value instanceof Row) {
      this.addStruct(value, rowEntries(value), guard);
    } else if (isArray(value)) {
      this.widen('array', value);
      const element = this.part('element');
      guard.inside(value, () => value.forEach((item) => element.add(item, guard)));
    } else if (isMap(value)) {
      this.widen('map', value);
      const [keys, values] = [this.part('key'), this.part('value')];
      guard.inside(value, () =>
        value.forEach((item, key) => {
          keys.add(key, guard);
          values.add(item, guard);
        }),
      );
    } else {
      this.widen(this.atomicKindOf(value), value);
    }
  }

  addStruct(value: object, entries: [string, unknown][], guard: NestingGuard): void {
    this.widen('struct', value);
    guard.inside(value, () => entries.forEach(([name, item]) => this.part(name).add(item, guard)));
  }

  toType(allowVoid: boolean): AnyType {
    const typeOf = (name: string): AnyType => this.part(name).toType(allowVoid);
    if (this.kind === 'array') return new ArrayType(typeOf('element'));
    if (this.kind === 'map') return new MapType(typeOf('key'), typeOf('value'));
    if (this.kind === 'struct')
      return new StructType(Array.from(this.parts.keys(), (name) => new StructField(name, typeOf(name))));
    if (this.kind === 'void' && !allowVoid) {
      throw this.error(
        'CANNOT_DETERMINE_TYPE',
        'has no value but null, so its type is unknown. Add a row that has one',
      );
    }
    return toType('The inferred type', this.kind === BIG_LONG ? withBigInt('long') : this.kind);
  }

  private part(name: string): Shape {
    let part = this.parts.get(name);
    if (!part) this.parts.set(name, (part = new Shape(this.path ? `${this.path}.${name}` : name)));
    return part;
  }

  private widen(kind: string, value: unknown): void {
    if (kind === this.kind) return;
    const common = commonKind(this.kind, kind);
    if (common === undefined) {
      throw this.error(
        'CANNOT_MERGE_TYPE',
        `holds both ${this.kind} (${showValue(this.example)}) and ${kind} (${showValue(value)}). Convert one of them`,
      );
    }
    if (common !== this.kind) this.example = value;
    this.kind = common;
  }

  private atomicKindOf(value: unknown): string {
    if (typeof value === 'string' || typeof value === 'boolean') return typeof value;
    if (typeof value === 'number') return Number.isSafeInteger(value) ? 'long' : 'double';
    if (typeof value === 'bigint') return BIG_LONG;
    if (isDate(value) || isDateTime(value)) return 'timestamp';
    if (isBytes(value)) return 'binary';
    if (isDecimalLike(value)) return 'decimal(38,18)';
    if (isDuration(value)) {
      const { years, quarters, months, ...rest } = value.toObject();
      if (!years && !quarters && !months) return 'interval day to second';
      return Object.values(rest).some(Boolean) ? 'interval' : 'interval year to month';
    }
    const remedy = isObject(value) ? 'Convert it to a plain object, an array or a Map' : 'Leave it out';
    throw this.error(
      'CANNOT_INFER_TYPE_FOR_FIELD',
      `holds ${showValue(value)}, which has no Spark type. ${remedy}`,
    );
  }

  private error(condition: string, problem: string): TwsError {
    return new TwsError(condition, `Column ${showValue(this.path)} ${problem}, or write the schema.`);
  }
}
