import { nestedColumnRemedy } from '../schema/rows/columns.js';
import type { AnyType, StructType } from '../schema/types/data-type.js';
import { invalidArgument } from '../support/arguments.js';
import { listNames, showValue } from '../support/show-value.js';
import { TwsError } from '../support/tws-error.js';

/** The type of the column that `option` names. */
export function columnType(
  option: string,
  column: string,
  schema: StructType,
  condition = 'UNRESOLVED_COLUMN.WITH_SUGGESTION',
): AnyType {
  const field = schema.fields.find(({ name }) => name === column);
  if (field) return field.dataType;
  throw new TwsError(
    condition,
    `${option} names the column ${showValue(column)}, which the schema lacks. Known columns: ${listNames(schema.fieldNames())}.` +
      nestedColumnRemedy(column, typeAt(schema, column.split('.'))?.simpleString()),
  );
}

function typeAt(type: AnyType | undefined, [name, ...rest]: readonly string[]): AnyType | undefined {
  if (name === undefined) return type;
  return type?.kind === 'struct'
    ? typeAt(type.fields.find((field) => field.name === name)?.dataType, rest)
    : undefined;
}

export function checkTimeColumn(
  option: string,
  column: unknown,
  schema: StructType | undefined,
  condition = 'EVENT_TIME_IS_NOT_ON_TIMESTAMP_TYPE',
): void {
  if (typeof column !== 'string') throw invalidArgument(option, 'a column name', column);
  const type = schema && columnType(option, column, schema);
  if (!type || type.kind === 'timestamp') return;
  throw new TwsError(
    condition,
    `${option} is ${showValue(column)}, of type ${type.simpleString()}. Spark needs a timestamp, which also takes epoch ms.`,
  );
}
