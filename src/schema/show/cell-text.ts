import { MICROS_PER } from '../../time/duration.js';
import { formatIso } from '../../time/iso.js';
import type { Stored } from '../codecs/codec.js';
import type { AnyType } from '../types/data-type.js';
import { toHex } from '../keys/portable.js';

/** A stored value as Spark's `show()` prints it, with timestamps in UTC. */
export function cellText(type: AnyType, stored: Stored): string {
  if (stored === null) return 'NULL';
  switch (type.kind) {
    case 'array':
      return `[${(stored as Stored[]).map((item) => cellText(type.elementType, item)).join(', ')}]`;
    case 'map': {
      const pairs = stored as [Stored, Stored][];
      return `{${pairs.map(([key, item]) => `${cellText(type.keyType, key)} -> ${cellText(type.valueType, item)}`).join(', ')}}`;
    }
    case 'struct':
      return `{${(stored as Stored[]).map((item, index) => cellText(type.fields[index]!.dataType, item)).join(', ')}}`;
    case 'double':
      return javaNumberText(stored as number);
    case 'float':
      return javaNumberText(shortestFloat(stored as number));
    case 'binary':
      return `[${toHex(stored as Uint8Array, ' ').toUpperCase()}]`;
    case 'timestamp':
      return timestampText(formatIso(stored as number));
    case 'timestamp_ntz':
      return timestampText(stored as string);
    case 'interval':
      return calendarIntervalText(...(stored as [number, number, bigint]));
    case 'dayTimeInterval':
    case 'yearMonthInterval':
      return sqlIntervalText(type.typeName, ...(stored as [number, number, bigint]));
    default:
      return String(stored);
  }
}

function javaNumberText(value: number): string {
  if (!Number.isFinite(value)) return String(value);
  if (value === 0) return Object.is(value, -0) ? '-0.0' : '0.0';
  const withPoint = (digits: string): string => (digits.includes('.') ? digits : `${digits}.0`);
  if (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e7) return withPoint(String(value));
  const [digits = '', exponent] = value.toExponential().split('e');
  return `${withPoint(digits)}E${Number(exponent)}`;
}

function shortestFloat(value: number): number {
  for (let digits = 2; digits <= 9 && value !== 0; digits++) {
    const shorter = Number(value.toPrecision(digits));
    if (Math.fround(shorter) === value) return shorter;
  }
  return value;
}

function timestampText(iso: string): string {
  return iso.replace('T', ' ').replace(/(\.\d*[1-9])0+$/, '$1');
}

function secondsText(micros: bigint): string {
  const size = micros < 0n ? -micros : micros;
  const fraction = String(size % MICROS_PER.seconds)
    .padStart(6, '0')
    .replace(/0+$/, '');
  return `${micros < 0n ? '-' : ''}${size / MICROS_PER.seconds}${fraction && `.${fraction}`}`;
}

function calendarIntervalText(months: number, days: number, micros: bigint): string {
  const terms = [
    `${Math.trunc(months / 12)} years`,
    `${months % 12} months`,
    `${days} days`,
    `${micros / MICROS_PER.hours} hours`,
    `${(micros % MICROS_PER.hours) / MICROS_PER.minutes} minutes`,
    `${secondsText(micros % MICROS_PER.minutes)} seconds`,
  ];
  return terms.filter((term) => !term.startsWith('0 ')).join(' ') || '0 seconds';
}

const SQL_UNITS: readonly (readonly [name: string, size: bigint, separator: string, digits: number])[] = [
  ['year', 12n, '', 1],
  ['month', 1n, '-', 1],
  ['day', MICROS_PER.days, '', 1],
  ['hour', MICROS_PER.hours, ' ', 2],
  ['minute', MICROS_PER.minutes, ':', 2],
  ['second', MICROS_PER.seconds, ':', 2],
];

function sqlIntervalText(typeName: string, months: number, days: number, micros: bigint): string {
  const [, from, , to = from] = typeName.split(' ');
  const indexOf = (unit: string | undefined): number => SQL_UNITS.findIndex(([name]) => name === unit);
  // A type has either months or days and less, so one of the two terms is zero.
  const total = BigInt(months) + (BigInt(days) * MICROS_PER.days + micros);
  let rest = total < 0n ? -total : total;
  let text = total < 0n ? '-' : '';
  for (const [name, size, separator, digits] of SQL_UNITS.slice(indexOf(from), indexOf(to) + 1)) {
    const amount = name === 'second' ? secondsText(rest) : String(rest / size);
    text += (name === from ? '' : separator) + amount.replace(/^\d+/, (whole) => whole.padStart(digits, '0'));
    rest %= size;
  }
  return `INTERVAL '${text}'${typeName.slice('interval'.length).toUpperCase()}`;
}
