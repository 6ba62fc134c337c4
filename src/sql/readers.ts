import type * as Api from '@duckdb/node-api';
import { decimalText } from '../schema/codecs/decimal.js';
import { showValue } from '../support/show-value.js';
import { TwsError } from '../support/tws-error.js';
import { intervalToDuration, MICROS_PER } from '../time/duration.js';
import { formatIso } from '../time/iso.js';
import type { DuckDb } from './load-duckdb.js';

/** Turns a value from `exactValues` into one of ours, exactly or not at all. */
export type Reader = (value: Api.DuckDBValue) => unknown;

const MICROS_PER_MS = 1000n;
const UTF8 = new TextDecoder('utf-8', { ignoreBOM: true });

function reader<Value extends Api.DuckDBValue>(convert: (value: Value) => unknown): Reader {
  return (value) => (value === null ? null : convert(value as Value));
}

export function readerFor(duck: DuckDb, type: Api.DuckDBType, column: string): Reader {
  const Id = duck.DuckDBTypeId;
  const inner = (part: Api.DuckDBType): Reader => readerFor(duck, part, column);
  switch (type.typeId) {
    case Id.SQLNULL:
    case Id.BOOLEAN:
    case Id.TINYINT:
    case Id.SMALLINT:
    case Id.INTEGER:
    case Id.UTINYINT:
    case Id.USMALLINT:
    case Id.UINTEGER:
    case Id.FLOAT:
    case Id.DOUBLE:
    case Id.ENUM:
      return (value) => value;
    case Id.BIGINT:
    case Id.UBIGINT:
    case Id.HUGEINT:
    case Id.UHUGEINT:
    case Id.BIGNUM:
      return reader((whole: bigint) => (Number.isSafeInteger(Number(whole)) ? Number(whole) : whole));
    case Id.DECIMAL:
      return reader(({ value, scale }: Api.DuckDBDecimalValue) => decimalText(value, scale));
    case Id.VARCHAR:
      return reader(({ bytes }: Api.DuckDBBlobValue) => UTF8.decode(bytes));
    case Id.BLOB:
      return reader(({ bytes }: Api.DuckDBBlobValue) => new Uint8Array(bytes));
    case Id.UUID:
    case Id.BIT:
    case Id.TIME:
    case Id.TIME_TZ:
      return reader(String);
    case Id.INTERVAL:
      return reader((interval: Api.DuckDBIntervalValue) => intervalToDuration(interval));
    case Id.DATE:
      return reader(({ days }: Api.DuckDBDateValue) =>
        timeText(BigInt(days) * MICROS_PER.days, column).slice(0, 10),
      );
    case Id.TIMESTAMP_TZ:
      return reader(({ micros }: Api.DuckDBTimestampTZValue) => instant(micros, column));
    case Id.TIMESTAMP:
      return reader(({ micros }: Api.DuckDBTimestampValue) => timeText(micros, column));
    case Id.TIMESTAMP_S:
      return reader(({ seconds }: Api.DuckDBTimestampSecondsValue) =>
        timeText(seconds * MICROS_PER.seconds, column),
      );
    case Id.TIMESTAMP_MS:
      return reader(({ millis }: Api.DuckDBTimestampMillisecondsValue) =>
        timeText(millis * MICROS_PER_MS, column),
      );
    case Id.LIST:
    case Id.ARRAY: {
      const element = inner(type.valueType);
      return reader(({ items }: Api.DuckDBListValue) => items.map(element));
    }
    case Id.MAP: {
      const [readKey, readValue] = [inner(type.keyType), inner(type.valueType)];
      return reader(
        ({ entries }: Api.DuckDBMapValue) =>
          new Map(entries.map(({ key, value }) => [readKey(key), readValue(value)])),
      );
    }
    case Id.STRUCT: {
      const { entryNames } = type;
      const fields = type.entryTypes.map(inner);
      const isTuple = entryNames.every((name) => name === '') && fields.length > 0;
      return reader(({ entries }: Api.DuckDBStructValue) => {
        const values = fields.map((read, at) => read(entries[at] as Api.DuckDBValue));
        return isTuple ? values : Object.fromEntries(entryNames.map((name, at) => [name, values[at]]));
      });
    }
    default:
      throw unreadable(column, `the type ${type.toString()}`, 'Cast it, as in ::varchar');
  }
}

function instant(micros: bigint, column: string): Date {
  const text = timeText(micros, column);
  if (micros % MICROS_PER_MS === 0n) return new Date(Number(micros / MICROS_PER_MS));
  throw unreadable(
    column,
    `the time ${text}Z, finer than the milliseconds of a Date`,
    "Cut it with date_trunc('millisecond', ...), or get it as text with ::timestamp",
  );
}

function timeText(micros: bigint, column: string): string {
  const beyondMs = ((micros % MICROS_PER_MS) + MICROS_PER_MS) % MICROS_PER_MS;
  const ms = Number((micros - beyondMs) / MICROS_PER_MS);
  const year = new Date(ms).getUTCFullYear();
  if (year >= 1 && year <= 9999) return formatIso(ms, Number(beyondMs));
  throw unreadable(column, 'a time outside the years 1 to 9999', 'Get it as text with ::varchar');
}

function unreadable(column: string, held: string, remedy: string): TwsError {
  return new TwsError(
    'UNSUPPORTED_SQL_RESULT',
    `sql() cannot return column ${showValue(column)}, which has ${held}. ${remedy}.`,
  );
}
