import { checkBoolean, checkOptions, checkWholeNumber } from '../../support/arguments.js';
import { showValue } from '../../support/show-value.js';
import { TwsError } from '../../support/tws-error.js';
import { cellText } from './cell-text.js';
import { codecFor } from '../codecs/codec-for.js';
import { explainMismatch, type Stored } from '../codecs/codec.js';
import { toStructType, toType, type AnyType, type Schema, type StructType } from '../types/data-type.js';
import { toRowArray } from '../frames/frame.js';
import { inferColumnType } from '../types/infer-schema.js';
import { rowEntries } from '../rows/row-entries.js';
import { gridLayout, verticalLayout } from './table-layout.js';
import { escapeControls } from '../types/type-text.js';
import { withBigInt } from '../types/with-big-int.js';

/** The options of `showString`. */
export interface ShowOptions {
  /** How many rows to show: 20 by default, `Infinity` for all. */
  numRows?: number;
  /** The length at which a cell is cut: 20 by default. With `false` or 0, cells are whole and left-aligned. */
  truncate?: number | boolean;
  /** One line for each field, in place of a grid. */
  vertical?: boolean;
  /** The columns and their types. Without it they are inferred. */
  schema?: Schema;
}

type Table = [header: string[], rows: string[][]];

/** The table that Spark's `show()` prints. */
export function showString(rows: Iterable<object>, options: ShowOptions = {}): string {
  checkOptions('showString', options, ['numRows', 'truncate', 'vertical', 'schema']);
  const { numRows = 20, truncate = true, vertical = false, schema } = options;
  const limit =
    typeof truncate === 'boolean' ? (truncate ? 20 : 0) : checkWholeNumber('truncate', truncate, 0);
  const count = numRows === Infinity ? numRows : checkWholeNumber('numRows', numRows < 0 ? 0 : numRows, 0);

  const all = toRowArray('The rows of showString', rows);
  const [names, texts] =
    schema === undefined
      ? inferredTable(all, count)
      : typedTable(toStructType('schema', schema), all.slice(0, count));
  const header = names.map(escapeControls);
  const cells = texts.map((row) => row.map((text) => cut(escapeControls(text), limit)));

  const table = checkBoolean('vertical', vertical)
    ? verticalLayout(header, cells)
    : gridLayout(header, cells, limit > 0);
  if (vertical && cells.length === 0) return '(0 rows)';
  return all.length > count ? `${table}only showing top ${count} ${count === 1 ? 'row' : 'rows'}` : table;
}

function cut(text: string, limit: number): string {
  if (limit === 0 || text.length <= limit) return text;
  return limit < 4 ? text.slice(0, limit) : `${text.slice(0, limit - 3)}...`;
}

function encode(type: AnyType, value: unknown, subject: string): Stored {
  try {
    return codecFor(type).encode(value);
  } catch (error) {
    throw explainMismatch('showString', error, subject);
  }
}

function typedTable(schema: StructType, rows: readonly unknown[]): Table {
  // Text can hold every long, so there is no need to opt in.
  const type = toType('schema', withBigInt(schema));
  const cellsOf = (row: unknown, index: number): string[] =>
    (encode(type, row, `row ${index}`) as Stored[]).map((stored, column) =>
      cellText(schema.fields[column]!.dataType, stored),
    );
  return [schema.fieldNames(), rows.map(cellsOf)];
}

function inferredTable(all: readonly unknown[], count: number): Table {
  const rows = all.map((row) => new Map(rowEntries(row)));
  const names = [...new Set(rows.flatMap((row) => [...row.keys()]))];
  const types = names.map((name) =>
    commonType(
      name,
      rows.map((row) => row.get(name)),
    ),
  );
  const textOf = (value: unknown, name: string, type = inferColumnType(name, [value])): string =>
    value == null ? 'NULL' : cellText(type, encode(type, value, `column ${showValue(name)}`));
  return [
    names,
    rows
      .slice(0, count)
      .map((row) => names.map((name, column) => textOf(row.get(name), name, types[column]))),
  ];
}

/** Undefined for a column of mixed types, which is still worth showing, cell by cell. */
function commonType(name: string, values: unknown[]): AnyType | undefined {
  try {
    return inferColumnType(name, values);
  } catch (error) {
    if (error instanceof TwsError && error.condition === 'CANNOT_MERGE_TYPE') return undefined;
    throw error;
  }
}
