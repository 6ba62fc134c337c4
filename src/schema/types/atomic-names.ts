/** Every type without parts. */
export type AtomicKind =
  (typeof PLAIN_KINDS)[number] | 'decimal' | 'char' | 'varchar' | 'dayTimeInterval' | 'yearMonthInterval';

export interface AtomicName {
  readonly kind: AtomicKind;
  /** Spark's JSON name, such as `long` or `decimal(5,2)`. */
  readonly typeName: string;
  /** A decimal's precision, or the length of a char or varchar. */
  readonly size: number;
  readonly scale: number;
}

export const PLAIN_KINDS = [
  'boolean',
  'byte',
  'short',
  'integer',
  'long',
  'float',
  'double',
  'string',
  'binary',
  'date',
  'timestamp',
  'timestamp_ntz',
  'interval',
  'void',
  'variant',
] as const;

export const MAX_PRECISION = 38;

export const YEAR_MONTH = ['year', 'month'];
export const DAY_TIME = ['day', 'hour', 'minute', 'second'];

const JSON_ALIASES = new Map([
  ['decimal', 'decimal(10,0)'],
  ['null', 'void'],
  ['timestamp_ltz', 'timestamp'],
]);

/** Undefined if `name` is not the JSON name of an atomic type. */
export function readAtomicName(name: string): AtomicName | undefined {
  const typeName = JSON_ALIASES.get(name) ?? name;
  const plain = PLAIN_KINDS.find((kind) => kind === typeName);
  if (plain) return { kind: plain, typeName, size: 0, scale: 0 };

  const decimal = /^decimal\(\s*(\d+)\s*,\s*(\d+)\s*\)$/.exec(typeName);
  if (decimal) {
    const [size, scale] = [Number(decimal[1]), Number(decimal[2])];
    if (size > MAX_PRECISION || scale > size) return undefined;
    return { kind: 'decimal', typeName: `decimal(${size},${scale})`, size, scale };
  }

  const text = /^(var)?char\(\s*(\d{1,10})\s*\)$/.exec(typeName);
  if (text) {
    const kind = text[1] ? 'varchar' : 'char';
    const size = Number(text[2]);
    return { kind, typeName: `${kind}(${size})`, size, scale: 0 };
  }

  const [, from = '', to] = /^interval (\w+)(?: to (\w+))?$/.exec(typeName) ?? [];
  const units = YEAR_MONTH.includes(from) ? YEAR_MONTH : DAY_TIME;
  const start = units.indexOf(from);
  if (start < 0 || (to !== undefined && units.indexOf(to) <= start)) return undefined;
  return {
    kind: units === YEAR_MONTH ? 'yearMonthInterval' : 'dayTimeInterval',
    typeName,
    size: 0,
    scale: 0,
  };
}
