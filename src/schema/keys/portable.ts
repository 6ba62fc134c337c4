import { showValue } from '../../support/show-value.js';
import { NestingGuard } from '../../support/nesting.js';
import { TwsError } from '../../support/tws-error.js';
import { isArray, isBytes, isDate, isDateTime, isMap, isPlainObject } from '../../support/value-kinds.js';
import type { Stored } from '../codecs/codec.js';
import { Row } from '../rows/row.js';

/** A key or a stored value as plain JSON. What JSON lacks is an object with one tag. */
export type Portable =
  | null
  | boolean
  | number
  | string
  | readonly Portable[]
  | { readonly double: string }
  | { readonly long: string }
  | { readonly timestamp: number }
  | { readonly binary: string }
  | { readonly struct: readonly (readonly [string, Portable])[] }
  | { readonly map: readonly (readonly [Portable, Portable])[] };

/** With `canonical`, values that are equal as keys give the same JSON. Without it, nothing is lost. */
export function toPortable(value: unknown, canonical = false, guard?: NestingGuard): Portable {
  switch (typeof value) {
    case 'string':
    case 'boolean':
      return value;
    case 'number':
      if (Object.is(value, -0)) return canonical ? 0 : { double: '-0' };
      return Number.isFinite(value) ? value : { double: String(value) };
    case 'bigint':
      return canonical && Number.isSafeInteger(Number(value)) ? Number(value) : { long: String(value) };
    case 'object':
      return value === null ? null : objectToPortable(value, canonical, guard ?? new NestingGuard('The key'));
    default:
      throw invalidKey(value);
  }
}

function objectToPortable(value: object, canonical: boolean, guard: NestingGuard): Portable {
  const part = (item: unknown): Portable => toPortable(item, canonical, guard);
  const pairs = (entries: Iterable<[unknown, unknown]>): [Portable, Portable][] => {
    const all = guard.inside(value, () =>
      Array.from(entries, ([key, item]): [Portable, Portable] => [part(key), part(item)]),
    );
    return canonical ? all.sort(([a], [b]) => (sortText(a) < sortText(b) ? -1 : 1)) : all;
  };
  if (isArray(value)) return guard.inside(value, () => Array.from(value, part));
  if (isPlainObject(value)) return { struct: pairs(Object.entries(value)) as [string, Portable][] };
  if (isMap(value)) return { map: pairs(value) };
  if (isBytes(value)) return { binary: toHex(value) };
  if (value instanceof Row) return part(value.fieldNames() ? value.asDict() : [...value]);
  const ms = isDate(value) || isDateTime(value) ? value.valueOf() : NaN;
  if (Number.isNaN(ms)) throw invalidKey(value);
  return { timestamp: ms };
}

/** Its schema bounds its depth. The guard on keys would count each level of a map twice. */
export function storedToPortable(stored: Stored): Portable {
  return isArray(stored) ? stored.map(storedToPortable) : toPortable(stored);
}

export function fromPortable(portable: Portable): unknown {
  if (typeof portable !== 'object' || portable === null) return portable;
  if (isArray(portable)) return portable.map(fromPortable);
  if ('double' in portable) return Number(portable.double);
  if ('long' in portable) return BigInt(portable.long);
  if ('timestamp' in portable) return new Date(portable.timestamp);
  if ('binary' in portable)
    return Uint8Array.from(portable.binary.match(/../g) ?? [], (hex) => parseInt(hex, 16));
  if ('map' in portable)
    return new Map(portable.map.map(([key, item]) => [fromPortable(key), fromPortable(item)]));
  return Object.fromEntries(portable.struct.map(([name, item]) => [name, fromPortable(item)]));
}

export function toHex(bytes: Uint8Array, separator = ''): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join(separator);
}

function sortText(portable: Portable): string {
  return typeof portable === 'string' ? `"${portable}` : JSON.stringify(portable);
}

function invalidKey(value: unknown): TwsError {
  return new TwsError(
    'INVALID_KEY',
    `A key cannot be or hold ${showValue(value)}. Use a string, number, bigint, boolean, Date, Uint8Array or null, ` +
      'or an array, Map or plain object of those.',
  );
}
