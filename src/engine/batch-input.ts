import type { JobSpec } from '../job/job.js';
import { toKeyId, type KeyId } from '../schema/keys/keys.js';
import { readTimeColumn } from '../schema/rows/columns.js';
import type { Grouping } from './grouping.js';
import type { RowChecker } from '../schema/rows/row-checker.js';

export interface Group {
  readonly id: KeyId;
  readonly key: unknown;
  readonly rows: unknown[];
}

export interface EventTimes {
  min: number;
  max: number;
  mean: number;
}

export interface BatchInput {
  /** Ascending by key. */
  readonly groups: Group[];
  /** Ascending by key, each with the latest of its rows' times. */
  readonly late: (Group & { time: number })[];
  /** Over all rows, late ones too. Undefined without a watermark or without rows. */
  readonly eventTimes: EventTimes | undefined;
}

/** Checks a batch's rows, drops the late ones, and groups the rest. */
export function readBatchInput(
  given: readonly unknown[],
  { watermark, timeMode }: JobSpec,
  checker: RowChecker | undefined,
  grouping: Grouping,
  lateWatermark: number,
): BatchInput {
  const groups = new Map<KeyId, Group>();
  const eventTimes = { min: Infinity, max: -Infinity, mean: 0 };
  const late = new Map<KeyId, Group & { time: number }>();
  for (let index = 0; index < given.length; index++) {
    const row = checker ? checker.copy(given[index], () => `Row ${index} of the batch`) : given[index];
    const key = grouping.keyOfRow(row);
    const id = toKeyId(key);
    if (watermark) {
      const time = readTimeColumn('watermark.column', row, watermark.column);
      // Spark's statistics take a null time as 0.
      const counted = time ?? 0;
      eventTimes.min = Math.min(eventTimes.min, counted);
      eventTimes.max = Math.max(eventTimes.max, counted);
      eventTimes.mean += (counted - eventTimes.mean) / (index + 1);
      if (timeMode === 'EventTime' && time !== null && time <= lateWatermark) {
        const dropped = late.get(id) ?? { id, key, rows: [], time };
        dropped.rows.push(row);
        dropped.time = Math.max(dropped.time, time);
        late.set(id, dropped);
        continue;
      }
    }
    const group = groups.get(id);
    if (group) group.rows.push(row);
    else groups.set(id, { id, key, rows: [row] });
  }
  return {
    groups: grouping.sort(groups.values(), (group) => group.id),
    late: grouping.sort(late.values(), (group) => group.id),
    eventTimes: watermark && given.length > 0 ? eventTimes : undefined,
  };
}
