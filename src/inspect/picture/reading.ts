import { Grouping } from '../../engine/grouping.js';
import type { OperatorNode } from '../../job/plan.js';
import type { TimeWindow } from '../../job/query/stream-types.js';
import { fromKeyId, toKeyId, type KeyId } from '../../schema/keys/keys.js';
import { eventTimeReader } from '../../schema/rows/columns.js';
import { toEpochMs } from '../../time/time.js';
import type { Inspected } from '../inspected.js';
import type { Axis } from './model.js';

/** How to find times and keys in the rows and the state of one holder. */
export interface Reading {
  readonly axis: Axis;
  readonly keyColumns: readonly string[];
  readonly dropsDuplicates: boolean;
  readonly hasWindows: boolean;
  /** How far apart its windows start, if they overlap. */
  readonly slideMs?: number;
  timeOf(row: unknown): number | null;
  keyOfRow(row: unknown): KeyId;
  /** The user's key within a key of the state, which may also hold a window. */
  keyOf(id: KeyId): KeyId;
  windowOf(id: KeyId): { start: number; time: number } | undefined;
}

export function readingOf({ operator, timeMode, eventTimeOf }: Inspected): Reading {
  const node = operator?.node as OperatorNode | undefined;
  const [window, keySpec] =
    node?.kind === 'aggregate' ? [node.window, node.groupKey] : [undefined, node?.key];
  const grouping = keySpec && new Grouping(keySpec, 1);
  const input = node?.inputs[0]!.shape;
  const column = window?.column ?? input?.eventTimes[0]?.column;
  const read = column === undefined ? eventTimeOf : eventTimeReader(column, input!.type !== undefined);
  const partsOf = (id: KeyId): [TimeWindow, ...unknown[]] => fromKeyId(id) as [TimeWindow];
  return {
    axis: timeMode === 'ProcessingTime' ? 'processingTime' : read ? 'eventTime' : 'batches',
    keyColumns: keySpec?.columns ?? [],
    dropsDuplicates: node?.kind === 'dedupe',
    hasWindows: window !== undefined,
    slideMs: window && window.slideMs < window.lengthMs ? window.slideMs : undefined,
    timeOf(row) {
      try {
        return toEpochMs('A time', read!(row as never));
      } catch {
        // It has no time, or the test has changed the row since it ran.
        return null;
      }
    },
    keyOfRow: (row) => toKeyId(grouping!.keyOfRow(row)),
    keyOf: (id) => (window ? toKeyId(grouping!.fromColumns(partsOf(id).slice(1))) : id),
    windowOf(id) {
      const own = window && partsOf(id)[0];
      return own && { start: own.start.getTime(), time: own.end.getTime() };
    },
  };
}
