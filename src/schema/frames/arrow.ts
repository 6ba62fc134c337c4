// Reads Apache Arrow's tables and record batches by their shape, so that the package need not import Arrow.
import { showValue } from '../../support/show-value.js';
import { TwsError } from '../../support/tws-error.js';
import { isObject } from '../../support/value-kinds.js';
import { intervalToDuration, MICROS_PER } from '../../time/duration.js';
import { formatIso } from '../../time/iso.js';
import { decimalText } from '../codecs/decimal.js';

/** An Apache Arrow `Table` or `RecordBatch`. */
export interface ArrowTable {
  readonly schema: { readonly fields: readonly { readonly name: string }[] };
  readonly numRows: number;
  getChildAt(index: number): unknown;
}

interface ArrowType {
  readonly typeId: number;
  readonly unit?: number;
  readonly scale?: number;
  readonly dictionary?: ArrowType;
  readonly children?: readonly { readonly name: string; readonly type: ArrowType }[];
}

export interface ArrowVector extends Iterable<unknown> {
  readonly type: ArrowType;
}

type Read = (value: never) => unknown;

// Arrow's type ids, which its format fixes.
const [DICTIONARY, INT, DECIMAL, DATE, TIMESTAMP, STRUCT, MAP, DURATION] = [-1, 2, 7, 8, 10, 13, 17, 18];
const ALREADY_PLAIN = [1, 3, 5, 6, 20, 24]; // Null, Float, Utf8, Bool, LargeUtf8, Utf8View
const BINARIES = [4, 15, 19, 23];
const LISTS = [12, 16, 21];
const DAY_UNIT = 0;

export function isArrowTable(value: unknown): value is ArrowTable {
  return isObject(value) && typeof value.setChildAt === 'function' && isObject(value.schema);
}

export function isArrowVector(value: unknown): value is ArrowVector {
  return isObject(value) && typeof value.getChildAt === 'function' && isObject(value.type);
}

export function arrowColumns(table: ArrowTable): [string, unknown][] {
  return table.schema.fields.map(({ name }, index) => [name, table.getChildAt(index) ?? []]);
}

/** Turns what a vector's `get` gives into the plain value that a row would hold. */
export function arrowReader(column: string, type: ArrowType): (value: unknown) => unknown {
  const read = nonNullReader(column, type);
  return (value) => (value == null ? null : read(value as never));
}

/** Never rounds: what a number cannot hold stays a bigint. */
export function plainInteger(value: unknown): unknown {
  return typeof value === 'bigint' && Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

function nonNullReader(column: string, type: ArrowType): Read {
  const { typeId, unit = 0, scale = 0 } = type;
  const readers = (parent: ArrowType): ((value: unknown) => unknown)[] =>
    parent.children!.map((child) => arrowReader(column, child.type));
  if (ALREADY_PLAIN.includes(typeId)) return (value) => value;
  if (BINARIES.includes(typeId)) return (bytes: Uint8Array) => new Uint8Array(bytes);
  if (LISTS.includes(typeId)) {
    const [element] = readers(type);
    return (list: Iterable<unknown>) => Array.from(list, element!);
  }
  switch (typeId) {
    case DICTIONARY:
      return nonNullReader(column, type.dictionary!);
    case INT:
      return plainInteger;
    case DECIMAL:
      return (words: Uint32Array) => {
        const unsigned = Array.from(words).reduceRight((sum, word) => (sum << 32n) | BigInt(word), 0n);
        return decimalText(
          BigInt.asIntN(32 * words.length, unsigned) * 10n ** BigInt(Math.max(0, -scale)),
          Math.max(0, scale),
        );
      };
    case DATE:
    case TIMESTAMP:
      // Older versions of Arrow keep a whole Date in the millisecond form of a date.
      return (ms: number) =>
        typeId === DATE && unit === DAY_UNIT ? formatIso(+ms).slice(0, 10) : new Date(Math.floor(+ms));
    case DURATION:
      return (ticks: bigint) => {
        const micros = (ticks * MICROS_PER.seconds) / 1000n ** BigInt(unit);
        return intervalToDuration({
          months: 0,
          days: Number(micros / MICROS_PER.days),
          micros: micros % MICROS_PER.days,
        });
      };
    case STRUCT: {
      const fields = readers(type);
      return (row: Iterable<[string, unknown]>) =>
        Object.fromEntries(Array.from(row, ([name, value], index) => [name, fields[index]!(value)]));
    }
    case MAP: {
      const [key, value] = readers(type.children![0]!.type);
      return (pairs: Iterable<[unknown, unknown]>) =>
        new Map(Array.from(pairs, (pair) => [key!(pair[0]), value!(pair[1])]));
    }
    default:
      throw new TwsError(
        'UNSUPPORTED_ARROWTYPE',
        `Column ${showValue(column)} has an Arrow type (id ${typeId}) that no Spark type here matches. Convert it, or leave it out.`,
      );
  }
}
