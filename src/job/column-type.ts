import type { AnyType, StructType } from '../schema/types/data-type.js';
import { invalidArgument } from '../support/arguments.js';
import { listNames, showValue } from '../support/show-value.js';
import { TwsError } from '../support/tws-error.js';

/** The type of the column that `option` names. */
export function columnType(option: string, column: string, schema: StructType): AnyType {
  const field = schema.fields.find(({ name }) => name === column);
  if (field) return field.dataType;
  throw new TwsError(
    'UNRESOLVED_COLUMN.WITH_SUGGESTION',
    `${option} names the column ${showValue(column)}, which the schema lacks. Known columns: ${listNames(schema.fieldNames())}.`,
  );
}

export function checkTimeColumn(option: string, column: unknown, schema: StructType | undefined): void {
  if (typeof column !== 'string') throw invalidArgument(option, 'a column name', column);
  const type = schema && columnType(option, column, schema);
  if (!type || type.kind === 'timestamp') return;
  throw new TwsError(
    'EVENT_TIME_IS_NOT_ON_TIMESTAMP_TYPE',
    `${option} is ${showValue(column)}, of type ${type.simpleString()}. Spark needs a timestamp, which also takes epoch ms.`,
  );
}
