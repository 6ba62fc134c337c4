import { showValue, listNames } from '../../support/show-value.js';
import { TwsError } from '../../support/tws-error.js';
import { isObject } from '../../support/value-kinds.js';
import { Row } from './row.js';
import { toEpochMs } from '../../time/time.js';

/** Reads the column that `option` names. A missing one is an error, or a typo would read as null in every row. */
export function readColumn(option: string, row: unknown, column: string): unknown {
  const value =
    isObject(row) && Object.hasOwn(row, column) && !(row instanceof Row)
      ? row[column]
      : readUnusual(row, column);
  if (value !== undefined) return value;
  const names = row instanceof Row ? (row.fieldNames() ?? []) : isObject(row) ? Object.keys(row) : [];
  throw new TwsError(
    'UNRESOLVED_COLUMN.WITH_SUGGESTION',
    `${option} names the column ${showValue(column)}, but the row ${showValue(row)} has no value there. ` +
      `Its columns: ${listNames(names)}. Correct the name, or give null.`,
  );
}

export function readTimeColumn(option: string, row: unknown, column: string): number | null {
  const time = readColumn(option, row, column);
  return time === null
    ? null
    : toEpochMs(() => `Column ${showValue(column)} of the row ${showValue(row)}`, time);
}

/** A Row's field, or a getter of the user's class. */
function readUnusual(row: unknown, column: string): unknown {
  if (row instanceof Row) return row.fieldNames()?.includes(column) ? row.get(column) : undefined;
  return isObject(row) && !(column in Object.prototype) ? row[column] : undefined;
}
