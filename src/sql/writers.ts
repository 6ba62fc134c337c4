import type { DuckDBType, DuckDBValue } from '@duckdb/node-api';
import type { Stored } from '../schema/codecs/codec.js';
import { unscaledDecimal } from '../schema/codecs/decimal.js';
import type { AnyType, StructType } from '../schema/types/data-type.js';
import { TwsError } from '../support/tws-error.js';
import { parseIso } from '../time/iso.js';
import type { DuckDb } from './load-duckdb.js';
import { quoted } from './names.js';

/** How the values of one of our types go into DuckDB. */
export interface Writer {
  /** The type in a table's definition. */
  readonly sql: string;
  /** The type of what `write` returns. */
  readonly type: DuckDBType;
  readonly write: (stored: Stored) => DuckDBValue;
}

const DAY_MS = 86_400_000;

function writer<Value extends Stored>(
  type: DuckDBType,
  convert: (stored: Value) => DuckDBValue = (stored) => stored as DuckDBValue,
  sql = type.toString(),
): Writer {
  return { sql, type, write: (stored) => (stored === null ? null : convert(stored as Value)) };
}

export function writerFor(duck: DuckDb, type: AnyType): Writer {
  switch (type.kind) {
    case 'boolean':
      return writer(duck.BOOLEAN);
    case 'byte':
      return writer(duck.TINYINT);
    case 'short':
      return writer(duck.SMALLINT);
    case 'integer':
      return writer(duck.INTEGER);
    case 'long':
      return writer<number | bigint>(duck.BIGINT, BigInt);
    case 'float':
      return writer(duck.FLOAT);
    case 'double':
      return writer(duck.DOUBLE);
    case 'decimal': {
      const width = Math.max(type.size, 1);
      return writer(duck.DECIMAL(width, type.scale), (text: string) =>
        duck.decimalValue(unscaledDecimal(text), width, type.scale),
      );
    }
    case 'string':
    case 'char':
    case 'varchar':
      return writer(duck.VARCHAR);
    case 'binary':
      return writer(duck.BLOB, (bytes: Uint8Array) => new duck.DuckDBBlobValue(bytes));
    case 'date':
      return writer(duck.DATE, (text: string) => duck.dateValue(parseIso(text)!.epochMs / DAY_MS));
    case 'timestamp':
      return writer(duck.TIMESTAMPTZ, (ms: number) => duck.timestampTZValue(BigInt(ms) * 1000n));
    case 'timestamp_ntz':
      return writer(duck.TIMESTAMP, (text: string) => {
        const { epochMs, micros } = parseIso(text)!;
        return duck.timestampValue(BigInt(epochMs) * 1000n + BigInt(micros));
      });
    case 'interval':
    case 'dayTimeInterval':
    case 'yearMonthInterval':
      return writer(duck.INTERVAL, ([months, days, micros]: [number, number, bigint]) => {
        if ((months | 0) === months && (days | 0) === days && BigInt.asIntN(64, micros) === micros)
          return duck.intervalValue(months, days, micros);
        throw new TwsError(
          'VALUE_OUT_OF_BOUNDS',
          `An interval of ${months} months, ${days} days and ${micros} microseconds is too long for SQL.`,
        );
      });
    case 'void':
    case 'variant': // It has no codec, so no value gets here.
      return nullWriter(duck);
    case 'array': {
      const element = writerFor(duck, type.elementType);
      const convert = (items: Stored[]): DuckDBValue => duck.listValue(items.map(element.write));
      return writer(duck.LIST(element.type), convert, `${element.sql}[]`);
    }
    case 'map': {
      const [key, value] = [writerFor(duck, type.keyType), writerFor(duck, type.valueType)];
      const convert = (pairs: [Stored, Stored][]): DuckDBValue =>
        duck.mapValue(pairs.map((pair) => ({ key: key.write(pair[0]), value: value.write(pair[1]) })));
      return writer(duck.MAP(key.type, value.type), convert, `MAP(${key.sql}, ${value.sql})`);
    }
    case 'struct':
      // A table cannot have a struct without fields.
      return type.fields.length === 0 ? nullWriter(duck) : structWriter(duck, type);
  }
}

/** The fields as in a table's definition, and a writer for each. */
export function fieldWriters(duck: DuckDb, type: StructType): { sql: string; writers: Writer[] } {
  const writers = type.fields.map((field) => writerFor(duck, field.dataType));
  const sql = type.fields.map((field, at) => `${quoted(field.name)} ${writers[at]!.sql}`).join(', ');
  return { sql, writers };
}

/** DuckDB's own type for NULL compares with any other. Its client cannot write that type, but any null casts to it. */
function nullWriter(duck: DuckDb): Writer {
  return writer(duck.INTEGER, () => null, '"NULL"');
}

function structWriter(duck: DuckDb, type: StructType): Writer {
  const names = type.fieldNames();
  const { sql, writers } = fieldWriters(duck, type);
  const convert = (values: Stored[]): DuckDBValue =>
    duck.structValue(
      Object.fromEntries(names.map((name, at) => [name, writers[at]!.write(values[at] as Stored)])),
    );
  const types = writers.map((field) => field.type);
  return writer(new duck.DuckDBStructType(names, types), convert, `STRUCT(${sql})`);
}
