import { listNames, showValue } from '../../support/show-value.js';
import { TwsError } from '../../support/tws-error.js';
import { isDate, isObject } from '../../support/value-kinds.js';
import { toEpochMs } from '../../time/time.js';
import { Row } from './row.js';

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
      `Its columns: ${listNames(names)}. Correct the name, or give null.${nestedColumnRemedy(column)}`,
  );
}

export function readTimeColumn(option: string, row: unknown, column: string): number | null {
  const time = readColumn(option, row, column);
  return time === null
    ? null
    : toEpochMs(() => `Column ${showValue(column)} of the row ${showValue(row)}`, time);
}

/** Reads the event time of rows. Those with a schema have been checked already. */
export function eventTimeReader(column: string, hasSchema: boolean): (row: unknown) => number | null {
  return hasSchema
    ? (row) => eventTimeIn((row as Record<string, unknown>)[column])
    : (row) => readTimeColumn('watermark.column', row, column);
}

/** The time in a column of a checked row that is marked as event time. For a window, that is its end. */
export function eventTimeIn(value: unknown): number | null {
  return value === null ? null : (isDate(value) ? value : (value as { end: Date }).end).getTime();
}

/** For a dotted name, the step that makes a column of that field. */
export function nestedColumnRemedy(column: string, typeName = 'string'): string {
  const path = column.split('.');
  if (path.length < 2) return '';
  const steps = path.map((name) =>
    /^[A-Za-z_$][\w$]*$/.test(name) ? `?.${name}` : `?.[${showValue(name)}]`,
  );
  const access = steps.join('').replace(/^\?\.(?=\[)|^\?/, '');
  const name = showValue(path.join('_'));
  return ` A dot does not reach into a struct. In a query that starts with readStream(), add the step .withColumn(${name}, '${typeName}', (row) => row${access}) and name ${name}.`;
}

/** A Row's field, or a getter of the user's class. */
function readUnusual(row: unknown, column: string): unknown {
  if (row instanceof Row) return row.fieldNames()?.includes(column) ? row.get(column) : undefined;
  return isObject(row) && !(column in Object.prototype) ? row[column] : undefined;
}
