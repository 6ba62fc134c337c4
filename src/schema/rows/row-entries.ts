import { showValue } from '../../support/show-value.js';
import { TwsError } from '../../support/tws-error.js';
import { isArray, isPlainObject } from '../../support/value-kinds.js';
import { Row } from './row.js';

/** The fields of a row. Those without a name are called _1, _2 and so on, as in Spark. */
export function rowEntries(row: unknown): [string, unknown][] {
  if (isPlainObject(row)) return Object.entries(row);
  if (row instanceof Row || isArray(row)) {
    const names = row instanceof Row ? row.fieldNames() : undefined;
    return Array.from(row, (value, position) => [names?.[position] ?? `_${position + 1}`, value]);
  }
  throw new TwsError(
    'CANNOT_INFER_SCHEMA_FOR_TYPE',
    `A row must be a plain object, a Row or an array, but one is ${showValue(row)}. Wrap it, as in { value: ... }.`,
  );
}
