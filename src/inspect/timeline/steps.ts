import { fromKeyId, type KeyId } from '../../schema/keys/keys.js';
import { rowsInSample, type Call } from '../../state/history/call-log.js';
import type { BatchRecord, Clocks } from '../../state/history/history.js';
import type { Change } from '../../state/storage/change-log.js';
import type { Focus, FocusOf } from '../focus.js';
import { operatorOf, variablesIn, type Inspected, type InspectedQuery } from '../inspected.js';
import { netChanges, stateChanges, type StateChange } from './state-changes.js';

/** One thing that happened. */
export interface TimelineStep {
  /** `late` is rows that were dropped, `expiry` a TTL running out or an eviction by the watermark, and `edit` a write by the test itself. */
  kind: 'clock' | 'initialState' | 'rows' | 'late' | 'timer' | 'expiry' | 'edit';
  batchId: number;
  /** In a query with several stateful operators, the one that took this step. */
  operator?: { id: number; method: string };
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
  /** For an eviction, the event time at which the window or key ended. */
  endedAt?: number;
}

/** The batches within the history, and then what has happened since the last of them. */
export function recordsOf(query: InspectedQuery): BatchRecord[] {
  const { state } = query;
  const { processingTime, variables, lateWatermark, nextBatchId: id } = state;
  const now = { processingTime, watermark: query.watermark() };
  const pending = {
    id,
    variables,
    changes: state.log.since(0),
    calls: [...state.callLog.calls],
    summary: undefined,
  };
  return [
    ...state.history.recent,
    { ...pending, ...now, clocksBefore: now, watermarkAfter: now.watermark, lateWatermark },
  ];
}

export function stepsOf(query: InspectedQuery, focusOf: FocusOf): TimelineStep[] {
  return recordsOf(query).flatMap((record) => {
    if (!record.changes) return [];
    const { id, processingTime, clocksBefore, watermarkAfter } = record;
    const parts = query.holders.flatMap((holder) => {
      const focus = focusOf(holder);
      return focus ? holderSteps(holder, record, focus) : [];
    });
    return [
      ...parts.flatMap(({ before }) => before),
      ...clockMove(id, clocksBefore, record),
      ...parts.flatMap(({ during }) => during),
      ...clockMove(id, record, { processingTime, watermark: watermarkAfter }),
    ];
  });
}

function emptyStep(
  kind: TimelineStep['kind'],
  batchId: number,
  { processingTime, watermark }: Clocks,
): TimelineStep {
  const rows = { rowsIn: [], rowsInCount: 0, rowsOut: [], rowsOutCount: 0 };
  return { kind, batchId, processingTime, watermark, ...rows, state: [], timersSet: [], timersDeleted: [] };
}

function clockMove(batchId: number, { processingTime, watermark }: Clocks, to: Clocks): TimelineStep[] {
  if (processingTime === to.processingTime && watermark === to.watermark) return [];
  return [{ ...emptyStep('clock', batchId, to), from: { processingTime, watermark } }];
}

/** What one holder did before the batch moved the clocks, and during it. */
function holderSteps(
  holder: Inspected,
  record: BatchRecord,
  { wants }: Focus,
): { before: TimelineStep[]; during: TimelineStep[] } {
  const { id: batchId, processingTime, clocksBefore, changes = [] } = record;
  const { operatorId, timers } = holder.store;
  const variables = variablesIn(record, holder);
  const operator = operatorOf(holder);
  const calls = record.calls.filter((call) => (call.operatorId ?? 0) === operatorId);
  const step = (kind: TimelineStep['kind'], own: readonly Change[], clocks: Clocks): TimelineStep => ({
    ...emptyStep(kind, batchId, clocks),
    ...(operator && { operator }),
    state: stateChanges(variables, own, kind === 'expiry' ? -Infinity : clocks.processingTime),
    ...timerChanges(own.filter(({ table, cause }) => table === timers.table && cause !== 'expire')),
  });
  const callStep = (call: Call): TimelineStep => ({
    ...step(
      call.kind === 'eviction' ? 'expiry' : call.kind,
      changes.slice(call.firstChange, call.endChange),
      call.kind === 'late' ? { processingTime, watermark: record.lateWatermark } : record,
    ),
    key: fromKeyId(call.key),
    rowsIn: rowsInSample(call.sampleIn, call.rowsInCount),
    rowsInCount: call.rowsInCount,
    rowsOut: rowsInSample(call.sampleOut, call.rowsOutCount),
    rowsOutCount: call.rowsOutCount,
    ...(call.kind === 'timer' && { timerFired: call.time }),
    ...(call.kind === 'eviction' && { endedAt: call.time }),
  });
  const byKey = (kind: 'edit' | 'expiry', clocks: Clocks, own: Change[]): TimelineStep[] => {
    const groups = new Map<KeyId, Change[]>();
    for (const change of own)
      if (wants(change.key))
        (groups.get(change.key) ?? groups.set(change.key, []).get(change.key)!).push(change);
    return holder.keys
      .sort(groups, ([key]) => key)
      .map(([key, group]) => ({ ...step(kind, group, clocks), key: fromKeyId(key) }));
  };

  const isInCall = new Uint8Array(changes.length);
  for (const call of calls) isInCall.fill(1, call.firstChange, call.endChange);
  const tables = new Set<unknown>(Array.from(variables.values(), ({ table }) => table));
  const outside = changes.filter(({ table }, index) => !isInCall[index] && tables.has(table));
  const edits = outside.filter(({ cause }) => cause !== 'expire');
  const expiries = outside.filter(({ cause }) => cause === 'expire');
  // TwsTester handles initial state when it is made, so before any edit or move of a clock.
  const isEarly = (call: Call): boolean => !holder.batches && call.kind === 'initialState';
  const wanted = calls.filter((call) => wants(call.key));
  return {
    before: [
      ...wanted.filter(isEarly).map((call) => ({ ...callStep(call), ...clocksBefore })),
      ...byKey('edit', clocksBefore, edits),
    ],
    during: [...wanted.filter((call) => !isEarly(call)).map(callStep), ...byKey('expiry', record, expiries)],
  };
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
