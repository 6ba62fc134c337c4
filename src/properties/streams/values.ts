import * as fc from 'fast-check';
import { checkBoolean, checkOptions } from '../../support/arguments.js';
import { codecFor } from '../../schema/codecs/codec-for.js';
import { decimalText } from '../../schema/codecs/decimal.js';
import {
  toStructType,
  toType,
  type AnyType,
  type AtomicType,
  type Schema,
} from '../../schema/types/data-type.js';
import { toSource } from '../../schema/show/to-source.js';
import type { RowOf, ValueOf } from '../../schema/types/value-types.js';
import { MICROS_PER } from '../../time/duration.js';
import { formatIso } from '../../time/iso.js';

/** How far generated values range. */
export interface ArbitraryValueOptions {
  /** Whether null appears where the schema allows it. */
  nulls?: boolean;
  /** Whether values span their type's whole range, with NaN and any text. Otherwise they are small and often equal. */
  extremes?: boolean;
}

/** Values of a schema, as a processor would read them. `nulls` and `extremes` are on by default. */
export function arbitraryValue<const S extends Schema>(
  schema: S,
  options: ArbitraryValueOptions = {},
): fc.Arbitrary<ValueOf<S>> {
  checkOptions('arbitraryValue', options, ['nulls', 'extremes']);
  const { nulls = true, extremes = true } = options;
  const type = toType('The schema', schema);
  codecFor(type); // Refuses a type that can hold no value.
  return valuesOf(type, checkBoolean('nulls', nulls), checkBoolean('extremes', extremes)) as fc.Arbitrary<
    ValueOf<S>
  >;
}

/** Rows of a column list. `nulls` and `extremes` are on by default. */
export function arbitraryRow<const S extends Schema>(
  schema: S,
  options: ArbitraryValueOptions = {},
): fc.Arbitrary<RowOf<S>> {
  return arbitraryValue(toStructType('The schema', schema), options) as fc.Arbitrary<RowOf<S>>;
}

export function valuesOf(root: AnyType, nulls: boolean, extremes: boolean): fc.Arbitrary<unknown> {
  const part = (type: AnyType, nullable: boolean, depth: number): fc.Arbitrary<unknown> =>
    nulls && nullable ? fc.option(of(type, depth)) : of(type, depth);
  const of = (type: AnyType, depth: number): fc.Arbitrary<unknown> => {
    // Deep collections get one element, or their size would multiply at each level.
    const size = { maxLength: depth < 3 ? 3 : 1 };
    switch (type.kind) {
      case 'array':
        return fc.array(part(type.elementType, type.containsNull, depth + 1), size);
      case 'map': {
        const pairs = fc.tuple(
          of(type.keyType, depth + 1),
          part(type.valueType, type.valueContainsNull, depth + 1),
        );
        return fc
          .uniqueArray(pairs, { ...size, selector: ([key]) => toSource(key, true) })
          .map((entries) => new Map(entries.filter(([key]) => key !== null)));
      }
      case 'struct':
        return fc
          .tuple(...type.fields.map((field) => part(field.dataType, field.nullable, depth + 1)))
          .map((values) => Object.fromEntries(type.fields.map(({ name }, index) => [name, values[index]])));
      default:
        return atomicValues(type, extremes);
    }
  };
  return of(root, 0);
}

const DAY = 86_400_000;
const [FIRST_DAY, LAST_DAY] = [-719_162, 2_932_896];

function atomicValues(type: AtomicType, extremes: boolean): fc.Arbitrary<unknown> {
  // Mostly tiny, so that values collide, and sometimes large enough to cross a job's thresholds.
  const whole = (least: bigint, most: bigint): fc.Arbitrary<bigint> => {
    const within = (min: bigint, max: bigint): fc.Arbitrary<bigint> =>
      fc.bigInt({ min: min > least ? min : least, max: max < most ? max : most });
    const usual = [within(0n, 3n), within(-5n, 20n), within(0n, 200n), within(0n, 10_000n)];
    return fc.oneof(...usual, ...(extremes ? [within(least, most), fc.constantFrom(least, most)] : []));
  };
  const bits = (count: bigint): fc.Arbitrary<bigint> => whole(-(2n ** (count - 1n)), 2n ** (count - 1n) - 1n);
  const safe = BigInt(Number.MAX_SAFE_INTEGER);
  const days = whole(BigInt(FIRST_DAY), BigInt(LAST_DAY)).map((day) => Number(day) * DAY);
  const instants = whole(BigInt(FIRST_DAY * DAY), BigInt((LAST_DAY + 1) * DAY - 1)).map(Number);
  const interval = (months: bigint, micros: bigint): unknown =>
    codecFor(type).decode([Number(months), Number(micros / MICROS_PER.days), micros % MICROS_PER.days]);
  // Quarters add up exactly, so a sum does not depend on its order.
  const quarters = fc.tuple(bits(16n), fc.nat(3)).map(([units, quarter]) => Number(units) + quarter / 4);

  switch (type.kind) {
    case 'boolean':
      return fc.boolean();
    case 'byte':
      return bits(8n).map(Number);
    case 'short':
      return bits(16n).map(Number);
    case 'integer':
      return bits(32n).map(Number);
    case 'long':
      return type.readsAsBigInt ? bits(64n) : whole(-safe, safe).map(Number);
    case 'float':
      return extremes ? fc.oneof(quarters, fc.float()) : quarters;
    case 'double':
      return extremes ? fc.oneof(quarters, fc.double()) : quarters;
    case 'decimal': {
      const most = 10n ** BigInt(type.size) - 1n;
      return whole(-most, most).map((unscaled) => decimalText(unscaled, type.scale));
    }
    case 'string':
    case 'char':
    case 'varchar': {
      const letters = fc.constantFrom('a', 'b', 'c', 'd');
      const text = extremes
        ? fc.oneof(letters, fc.string({ unit: 'grapheme' }), fc.constantFrom('', ' ', '__proto__'))
        : letters;
      return text.map((value) => (type.kind === 'string' ? value : [...value].slice(0, type.size).join('')));
    }
    case 'binary':
      return fc.uint8Array(extremes ? {} : { maxLength: 2, max: 2 });
    case 'date':
      return days.map((ms) => formatIso(ms).slice(0, 10));
    case 'timestamp':
      return instants.map((ms) => new Date(ms));
    case 'timestamp_ntz':
      return instants.map((ms) => formatIso(ms));
    case 'yearMonthInterval':
      return bits(16n).map((count) => interval(count * (type.typeName.endsWith('year') ? 12n : 1n), 0n));
    case 'dayTimeInterval':
    case 'interval': {
      const unit = `${type.typeName.split(' ').at(-1)}s`;
      return bits(16n).map((count) =>
        interval(0n, count * (MICROS_PER[unit as keyof typeof MICROS_PER] ?? MICROS_PER.seconds)),
      );
    }
    default:
      return fc.constant(null);
  }
}
