import { fromKeyId, type KeyId } from '../../schema/keys/keys.js';
import { rowsInSample, type Call } from '../../state/history/call-log.js';
import type { Change } from '../../state/storage/change-log.js';
import type { BatchRecord, Clocks } from '../../state/history/history.js';
import type { Inspected } from '../inspected.js';
import { netChanges, stateChanges, type StateChange } from './state-changes.js';

/** One thing that happened. */
export interface TimelineStep {
  /** `late` is rows that were dropped, `expiry` a TTL running out, and `edit` a write by the test itself. */
  kind: 'clock' | 'initialState' | 'rows' | 'late' | 'timer' | 'expiry' | 'edit';
  batchId: number;
  /** Absent from a `clock` step. */
  key?: unknown;
  processingTime: number;
  /** For a `late` step, the watermark that the rows were judged by. */
  watermark: number;
  /** For a `clock` step, where the clocks were. */
  from?: Clocks;
  /** The first 10 rows. A batch keeps rows only for its first 1,000 calls. */
  rowsIn: unknown[];
  rowsInCount: number;
  rowsOut: unknown[];
  rowsOutCount: number;
  state: StateChange[];
  timersSet: number[];
  timersDeleted: number[];
  /** For a `timer` step, its expiry. */
  timerFired?: number;
}

/** The batches within the history, and then what has happened since the last of them. */
export function recordsOf({ query }: Inspected): BatchRecord[] {
  const { store } = query;
  const { processingTime, variables, nextBatchId: id } = store;
  const now = { processingTime, watermark: query.watermark() };
  const pending = {
    id,
    variables,
    changes: store.log.since(0),
    calls: store.callLog.calls,
    summary: undefined,
  };
  return [
    ...store.history.recent,
    {
      ...pending,
      ...now,
      clocksBefore: now,
      watermarkAfter: now.watermark,
      lateWatermark: store.lateWatermark,
    },
  ];
}

export function stepsOf(inspected: Inspected, wants: (key: KeyId) => boolean): TimelineStep[] {
  return recordsOf(inspected).flatMap((record) =>
    record.changes ? batchSteps(inspected, record, record.changes, wants) : [],
  );
}

function batchSteps(
  inspected: Inspected,
  record: BatchRecord,
  changes: readonly Change[],
  wants: (key: KeyId) => boolean,
): TimelineStep[] {
  const { id: batchId, processingTime, watermark, clocksBefore, watermarkAfter, calls } = record;
  const timers = inspected.query.store.timers.table;
  const step = (kind: TimelineStep['kind'], own: readonly Change[], clocks: Clocks): TimelineStep => ({
    kind,
    batchId,
    processingTime: clocks.processingTime,
    watermark: clocks.watermark,
    rowsIn: [],
    rowsInCount: 0,
    rowsOut: [],
    rowsOutCount: 0,
    state: stateChanges(record, own, kind === 'expiry' ? -Infinity : clocks.processingTime),
    ...timerChanges(own.filter(({ table, cause }) => table === timers && cause !== 'expire')),
  });
  const callStep = (call: Call): TimelineStep => ({
    ...step(
      call.kind,
      changes.slice(call.firstChange, call.endChange),
      call.kind === 'late' ? { processingTime, watermark: record.lateWatermark } : record,
    ),
    key: fromKeyId(call.key),
    rowsIn: rowsInSample(call.sampleIn, call.rowsInCount),
    rowsInCount: call.rowsInCount,
    rowsOut: rowsInSample(call.sampleOut, call.rowsOutCount),
    rowsOutCount: call.rowsOutCount,
    ...(call.kind === 'timer' && { timerFired: call.time }),
  });
  const byKey = (kind: 'edit' | 'expiry', clocks: Clocks, own: Change[]): TimelineStep[] => {
    const groups = new Map<KeyId, Change[]>();
    for (const change of own)
      if (wants(change.key))
        (groups.get(change.key) ?? groups.set(change.key, []).get(change.key)!).push(change);
    return inspected.keys
      .sort(groups, ([key]) => key)
      .map(([key, group]) => ({ ...step(kind, group, clocks), key: fromKeyId(key) }));
  };
  const move = (from: Clocks, to: Clocks): TimelineStep[] =>
    from.processingTime === to.processingTime && from.watermark === to.watermark
      ? []
      : [
          {
            ...step('clock', [], to),
            from: { processingTime: from.processingTime, watermark: from.watermark },
          },
        ];

  const isInCall = new Uint8Array(changes.length);
  for (const call of calls) isInCall.fill(1, call.firstChange, call.endChange);
  const outside = changes.filter(({ table }, index) => !isInCall[index] && table !== timers);
  // TwsTester handles initial state when it is made, so before any edit or move of a clock.
  const isEarly = (call: Call): boolean => !inspected.batches && call.kind === 'initialState';
  const wanted = calls.filter((call) => wants(call.key));
  return [
    ...wanted.filter(isEarly).map((call) => ({ ...callStep(call), ...clocksBefore })),
    ...byKey(
      'edit',
      clocksBefore,
      outside.filter(({ cause }) => cause !== 'expire'),
    ),
    ...move(clocksBefore, record),
    ...wanted.filter((call) => !isEarly(call)).map(callStep),
    ...byKey(
      'expiry',
      record,
      outside.filter(({ cause }) => cause === 'expire'),
    ),
    ...move({ processingTime, watermark }, { processingTime, watermark: watermarkAfter }),
  ];
}

/** The net effect: a timer that a step sets and then deletes is in neither list. */
function timerChanges(changes: readonly Change[]): Pick<TimelineStep, 'timersSet' | 'timersDeleted'> {
  const spans = netChanges(changes);
  const times = (wanted: Change[]): number[] => wanted.map(({ entry }) => entry as number);
  return {
    timersSet: times(spans.filter(({ after }) => after)),
    timersDeleted: times(spans.filter(({ before, after }) => before && !after)),
  };
}
