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
  tagOf,
} from './value-kinds.js';

const MAX_LEVELS = 3;
const MAX_ITEMS = 6;
const MAX_TEXT = 80;

/** A value as an error message shows it. Short for any input, cyclic or huge. */
export function showValue(value: unknown, level = 0): string {
  if (typeof value === 'string') return quote(value);
  if (typeof value === 'bigint') return `${shorten(String(value))}n`;
  if (typeof value === 'function') return 'a function';
  if (!isObject(value)) return String(value);
  if (isDate(value))
    return Number.isNaN(value.getTime()) ? 'an invalid Date' : `Date(${value.toISOString()})`;
  if (isDateTime(value)) return value.isValid ? `DateTime(${value.toISO()})` : 'an invalid DateTime';
  if (isDuration(value)) return value.isValid ? `Duration(${value.toISO()})` : 'an invalid Duration';
  if (isDecimalLike(value)) return `Decimal(${shorten(value.toExponential())})`;
  if (isBytes(value)) return `Uint8Array(${value.length})`;
  if (level >= MAX_LEVELS) return '...';

  const inner = (item: unknown): string => showValue(item, level + 1);
  if (isArray(value)) return `[${firstFew(value, inner)}]`;
  if (isMap(value)) return `Map { ${firstFew(value, ([key, item]) => `${inner(key)} => ${inner(item)}`)} }`;
  if (!isPlainObject(value)) return `an instance of ${classNameOf(value)}`;
  const fields = firstFew(Object.keys(value), (name) => `${shorten(name)}: ${inner(value[name])}`);
  return fields ? `{ ${fields} }` : '{}';
}

/** Names as a list in a sentence: `'a', 'b'`, or `none`. */
export function listNames(names: Iterable<string>): string {
  return Array.from(names, quote).join(', ') || 'none';
}

function classNameOf(value: object): string {
  return (value.constructor as { name?: string } | undefined)?.name || tagOf(value);
}

function quote(text: string): string {
  return `'${JSON.stringify(shorten(text)).slice(1, -1).replaceAll('\\"', '"')}'`;
}

function shorten(text: string): string {
  return text.length > MAX_TEXT ? `${text.slice(0, MAX_TEXT)}...` : text;
}

function firstFew<T>(items: Iterable<T>, show: (item: T) => string): string {
  const shown: string[] = [];
  for (const item of items) {
    if (shown.length === MAX_ITEMS) return `${shown.join(', ')}, ...`;
    shown.push(show(item));
  }
  return shown.join(', ');
}
