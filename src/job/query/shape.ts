import type { StructType } from '../../schema/types/data-type.js';
import type { Shape } from '../plan.js';

/** The shape after a step that passes on only `keptColumns`. Spark's marks go with the columns that bear them. */
export function shapeAfter(
  method: string,
  before: Shape,
  type: StructType | undefined,
  keptColumns: readonly string[],
): Shape {
  const eventTimes = before.eventTimes.filter(({ column }) => keptColumns.includes(column));
  return {
    type,
    eventTimes,
    lostEventTimeAt:
      before.eventTimes.length > 0 && eventTimes.length === 0 ? method : before.lostEventTimeAt,
    hasWindow: before.hasWindow && keptColumns.includes('window'),
  };
}

const REMEDIES: Record<string, string> = {
  transformWithState: 'Give it eventTimeColumnName.',
  union: 'Only its first stream says which column that is, so give that one a watermark too.',
  agg: 'Group by that column, or by a window over it.',
};

/** Sentences for an error about rows without an event-time column. */
export function eventTimeRemedy({ lostEventTimeAt: method }: Shape): string {
  if (method === undefined)
    return 'Add withWatermark(column, delay) before it or, in a short form, the option watermark: { column, delay }.';
  const remedy =
    REMEDIES[method] ??
    (method.endsWith('WithState')
      ? 'Put withWatermark after it.'
      : 'Put withWatermark after it, or keep that column as it is: filter, select and withColumn can.');
  return `The event-time column is lost at ${method}(). ${remedy}`;
}
