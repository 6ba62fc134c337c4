import { StructField, StructType, type AnyType } from '../schema/types/data-type.js';
import { invalidArgument } from '../support/arguments.js';
import { isArray } from '../support/value-kinds.js';
import { columnType } from './column-type.js';

export interface KeySpec {
  readonly columns: readonly string[];
  /** Whether the key is an array, which it is even for `groupBy: ['user']`. */
  readonly isComposite: boolean;
  /** Known only with an input schema. */
  readonly types: readonly AnyType[] | undefined;
}

export const NO_KEY: KeySpec = { columns: [], isComposite: true, types: [] };

export function readKeySpec(
  groupBy: unknown,
  inputType: StructType | undefined,
  option = 'groupBy',
): KeySpec {
  const columns = isArray(groupBy) ? [...groupBy] : [groupBy];
  if (
    columns.length === 0 ||
    !columns.every((column) => typeof column === 'string') ||
    new Set(columns).size < columns.length
  ) {
    throw invalidArgument(option, 'a column name, or an array of different ones', groupBy);
  }
  const types = inputType && columns.map((column) => columnType(option, column, inputType));
  return { columns, isComposite: isArray(groupBy), types };
}

/** Without an input schema, text stands in for the types. */
export function keyStructOf({ columns, types }: KeySpec): StructType {
  return new StructType(columns.map((column, index) => new StructField(column, types?.[index] ?? 'string')));
}
