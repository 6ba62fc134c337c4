import { toArray } from '../../support/arguments.js';
import { showValue, listNames } from '../../support/show-value.js';
import { TwsError } from '../../support/tws-error.js';
import { isArray, isIterableObject, isPlainObject } from '../../support/value-kinds.js';
import { rowEntries } from '../rows/row-entries.js';
import { arqueroColumns, isArqueroTable, type ArqueroTable } from './arquero.js';
import {
  arrowColumns,
  arrowReader,
  isArrowTable,
  isArrowVector,
  plainInteger,
  type ArrowTable,
} from './arrow.js';

/** Rows held as equally long columns: `Frame<{ value: string }>` is `{ value: string[] }`. */
export type Frame<Row = Record<string, unknown>> = { [Column in keyof Row]: Row[Column][] };

/** What is accepted as a frame: a plain one, an Apache Arrow table or record batch, or an Arquero table. */
export type FrameLike<Row = Record<string, unknown>> =
  { readonly [Column in keyof Row]: ArrayLike<Row[Column]> } | ArrowTable | ArqueroTable;

/** A checked frame. */
export interface Columns {
  readonly names: readonly string[];
  readonly values: readonly (readonly unknown[])[];
  readonly length: number;
}

/** Rows as a frame, with null where a row lacks a column. A frame or a table gives a plain copy of itself. */
export function toFrame<Row extends object = Record<string, unknown>>(rows: Iterable<Row>): Frame<Row>;
export function toFrame<Row extends object = Record<string, unknown>>(frame: FrameLike<Row>): Frame<Row>;
export function toFrame(data: unknown): Frame {
  if (!isFrameLike(data)) return frameOf(toArray('The argument of toFrame()', data as Iterable<unknown>));
  const { names, values } = readFrame('The argument of toFrame()', data);
  return Object.fromEntries(
    names.map((name, index) => [name, Array.from(values[index]!, (value) => value ?? null)]),
  );
}

/** A frame's rows, as plain objects. */
export function toRows<Row extends object = Record<string, unknown>>(frame: Frame<Row>): Row[];
export function toRows<Row extends object = Record<string, unknown>>(frame: FrameLike<Row>): Row[];
export function toRows(frame: unknown): object[] {
  return rowsOf(readFrame('The argument of toRows()', frame));
}

/** The number of rows in a frame. */
export function frameLength(frame: object): number {
  return isArrowTable(frame) ? frame.numRows : readFrame('The argument of frameLength()', frame).length;
}

function isTable(value: unknown): value is ArrowTable | ArqueroTable {
  return isArrowTable(value) || isArqueroTable(value);
}

export function isFrameLike(value: unknown): boolean {
  return isPlainObject(value) ? !isIterableObject(value) : isTable(value);
}

/** Rows from the user. A table is iterable too, but what it yields are not plain rows. */
export function toRowArray<Row>(what: string, rows: Iterable<Row>): readonly Row[] {
  return !isArray(rows) && isTable(rows) ? (rowsOf(readFrame(what, rows)) as Row[]) : toArray(what, rows);
}

export function readFrame(what: string, frame: unknown, condition = 'INVALID_FRAME'): Columns {
  if (!isFrameLike(frame)) {
    throw new TwsError(
      condition,
      `${what} is ${showValue(frame)}, not a frame. Give an object of column arrays, such as { id: [1, 2] }; toFrame(rows) makes one.`,
    );
  }
  const entries = isArrowTable(frame)
    ? arrowColumns(frame)
    : isArqueroTable(frame)
      ? arqueroColumns(frame)
      : Object.entries(frame as object);
  const names = entries.map(([name]) => name);
  if (new Set(names).size < names.length) {
    throw new TwsError(
      'COLUMN_ALREADY_EXISTS',
      `${what} repeats a name among ${listNames(names)}. Rename one of them.`,
    );
  }
  const values = entries.map(([name, column]: [string, unknown]): readonly unknown[] => {
    if (isArray(column)) return column;
    if (isArrowVector(column)) return Array.from(column, arrowReader(name, column.type));
    if (ArrayBuffer.isView(column) && isIterableObject(column)) return Array.from(column, plainInteger);
    throw new TwsError(
      condition,
      `${what} has ${showValue(column)} as column ${showValue(name)}. A column is an array, even for one row: put it in [ ].`,
    );
  });
  const length = values[0]?.length ?? 0;
  const uneven = values.findIndex((column) => column.length !== length);
  if (uneven < 0) return { names, values, length };
  throw new TwsError(
    'FRAME_LENGTH_MISMATCH',
    `${what} has ${values[uneven]!.length} values in column ${showValue(names[uneven])}, but ${length} in column ${showValue(names[0])}. Make them equally long.`,
  );
}

export function rowsOf({ names, values, length }: Columns): Record<string, unknown>[] {
  // Copies of it have an own field even for a name such as __proto__.
  const template: Record<string, unknown> = Object.fromEntries(names.map((name) => [name, null]));
  return Array.from({ length }, (_, index) => {
    const row = { ...template };
    names.forEach((name, column) => (row[name] = values[column]![index] ?? null));
    return row;
  });
}

/** It has the `known` columns first, so that an empty frame keeps them. */
export function frameOf(rows: readonly unknown[], known: readonly string[] = []): Frame {
  const blank = (): unknown[] => new Array<unknown>(rows.length).fill(null);
  const columns = new Map(known.map((name) => [name, blank()]));
  for (let index = 0; index < rows.length; index++) {
    for (const [name, value] of rowEntries(rows[index])) {
      if (!columns.has(name)) columns.set(name, blank());
      columns.get(name)![index] = value ?? null;
    }
  }
  return Object.fromEntries(columns);
}

/** `known`, and after it any new columns of `rows`. */
export function columnsOf(rows: readonly unknown[], known: readonly string[] = []): readonly string[] {
  const names = new Set(known);
  for (const row of rows) for (const [name] of rowEntries(row)) names.add(name);
  return names.size === known.length ? known : [...names];
}
