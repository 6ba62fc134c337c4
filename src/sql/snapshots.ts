// What the user hands over is checked and copied at once, by the codecs, and reaches DuckDB later.
import { codecFor } from '../schema/codecs/codec-for.js';
import { explainMismatch, type Stored } from '../schema/codecs/codec.js';
import { frameOf, isFrameLike, readFrame, rowsOf } from '../schema/frames/frame.js';
import {
  partsOf,
  StructField,
  StructType,
  toStructType,
  toType,
  type AnyType,
} from '../schema/types/data-type.js';
import { inferColumnType } from '../schema/types/infer-schema.js';
import { invalidArgument, toArray } from '../support/arguments.js';
import { showValue } from '../support/show-value.js';
import { TwsError } from '../support/tws-error.js';
import { isArray, isPlainObject } from '../support/value-kinds.js';
import { checkNames } from './names.js';

export interface View {
  readonly name: string;
  readonly type: StructType;
  readonly rows: readonly (readonly Stored[])[];
}

export interface Parameter {
  /** A name, or a position from 1. */
  readonly place: string | number;
  readonly type: AnyType;
  readonly value: Stored;
}

export function snapshotView(name: unknown, data: unknown, schema: unknown): View {
  if (typeof name !== 'string') throw invalidArgument("A view's name", 'a string', name);
  const operation = `createOrReplaceTempView(${showValue(name)})`;
  checkNames(operation, [name]);

  const what = `The data of ${operation}`;
  const frame = isFrameLike(data) ? readFrame(what, data) : undefined;
  const rows = frame ? rowsOf(frame) : toArray(what, data as Iterable<unknown>);
  const isInferred = schema === undefined;
  const columns = isInferred ? (frame ?? readFrame(what, frameOf(rows))) : undefined;
  const type = columns
    ? new StructType(
        columns.names.map(
          (column, at) => new StructField(column, inferColumnType(column, columns.values[at]!)),
        ),
      )
    : toStructType(`The schema of ${operation}`, schema);
  if (type.fields.length === 0) {
    throw new TwsError(
      'CANNOT_INFER_EMPTY_SCHEMA',
      `${operation} has no ${rows.length === 0 && isInferred ? 'rows to take its columns from' : 'columns'}. ` +
        "Give a schema as the third argument, such as 'id long, name string'.",
    );
  }
  checkFieldNames(operation, type);

  const codec = codecFor(type);
  // The inferred columns name every field of every row, even of rows by position that differ in length.
  const stored = Array.from(columns && !frame ? rowsOf(columns) : rows, (row, index) => {
    try {
      return codec.encode(row) as Stored[];
    } catch (error) {
      throw explainMismatch(operation, error, `the row at index ${index}`);
    }
  });
  return { name, type, rows: stored };
}

export function snapshotParameters(given: unknown): Parameter[] {
  if (isArray(given)) return Array.from(given, (value, index) => snapshotParameter(index + 1, value));
  if (isPlainObject(given))
    return Object.entries(given).map(([name, value]) => snapshotParameter(name, value));
  throw invalidArgument('The parameters of sql()', 'an array for ?, or an object for $name', given);
}

function snapshotParameter(place: string | number, value: unknown): Parameter {
  const name = `$${place}`;
  if (value === undefined) throw invalidArgument(`The parameter ${name} of sql()`, 'a value or null', value);
  // As with a literal, a small whole number is an int: functions such as round() take no long.
  const isInt = typeof value === 'number' && Object.is(value | 0, value);
  const type = isInt ? toType(name, 'int') : inferColumnType(name, [value]);
  checkFieldNames('sql()', type);
  try {
    return { place, type, value: value === null ? null : codecFor(type).encode(value) };
  } catch (error) {
    throw explainMismatch('sql()', error, `the parameter ${name}`);
  }
}

function checkFieldNames(operation: string, type: AnyType): void {
  if (type.kind === 'struct') checkNames(operation, type.fieldNames());
  for (const part of partsOf(type)) checkFieldNames(operation, part);
}
