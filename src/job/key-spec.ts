import { partsOf, StructField, StructType, type AnyType } from '../schema/types/data-type.js';
import { invalidArgument } from '../support/arguments.js';
import { showValue } from '../support/show-value.js';
import { TwsError } from '../support/tws-error.js';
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
  ifUnknown?: string,
): KeySpec {
  const columns = isArray(groupBy) ? [...groupBy] : [groupBy];
  if (
    columns.length === 0 ||
    !columns.every((column) => typeof column === 'string') ||
    new Set(columns).size < columns.length
  ) {
    throw invalidArgument(option, 'a column name, or an array of different ones', groupBy);
  }
  const types = inputType && columns.map((column) => columnType(option, column, inputType, ifUnknown));
  return { columns, isComposite: isArray(groupBy), types };
}

/** Without an input schema, text stands in for the types. */
export function keyStructOf({ columns, types }: KeySpec): StructType {
  return new StructType(columns.map((column, index) => new StructField(column, types?.[index] ?? 'string')));
}

/** For Spark's own operators. */
export function checkKeyTypes(option: string, { columns, types }: KeySpec): void {
  const isUnfit = (type: AnyType): boolean =>
    /^interval$|Interval$/.test(type.kind) || partsOf(type).some(isUnfit);
  const index = types!.findIndex(isUnfit);
  if (index < 0) return;
  throw new TwsError(
    'UNSUPPORTED_DATATYPE',
    `${option} has the column ${showValue(columns[index])} in its key, and a key cannot hold an interval. Leave it out, or convert it with withColumn().`,
  );
}
