import { TwsError } from '../../support/tws-error.js';
import { isArray } from '../../support/value-kinds.js';
import { checkKeyTypes, readKeySpec } from '../key-spec.js';
import type { DedupeNode, PlanNode } from '../plan.js';
import { eventTimeRemedy } from './shape.js';

export function dedupeNode(input: PlanNode, columns: unknown, isWithinWatermark: boolean): DedupeNode {
  const method = isWithinWatermark ? 'dropDuplicatesWithinWatermark' : 'dropDuplicates';
  const { shape } = input;
  const listed = columns ?? shape.type!.fieldNames();
  const names: unknown = isArray(listed) ? [...new Set(listed)] : listed;
  const key = readKeySpec(names, shape.type, method, 'UNRESOLVED_COLUMN_AMONG_FIELD_NAMES');
  checkKeyTypes(method, key);
  const [eventTime] = shape.eventTimes;
  if (isWithinWatermark && !eventTime)
    throw new TwsError('UNSUPPORTED_OPERATION', `${method}() needs a watermark. ${eventTimeRemedy(shape)}`);
  if (isWithinWatermark && shape.type!.field(eventTime!.column).dataType.kind !== 'timestamp') {
    throw new TwsError(
      'UNSUPPORTED_OPERATION',
      `${method}() cannot follow window(): Spark misreads a window as a time, and keeps wrong state. Use dropDuplicates() with 'window' among its columns.`,
    );
  }
  const readColumns = isWithinWatermark ? [...key.columns, eventTime!.column] : key.columns;
  return {
    kind: 'dedupe',
    method,
    inputs: [input],
    shape,
    keptColumns: 'all',
    readColumns,
    key,
    isWithinWatermark,
  };
}
