import type { MicroBatches } from '../engine/micro-batches.js';
import type { Change } from '../state/storage/change-log.js';
import type { BatchRecord } from '../state/history/history.js';
import type { Definition } from '../state/variables/variable.js';
import { lengthOf, rowsWritten } from './rows-written.js';

/** Spark's report on one batch, without timings and sizes in memory. */
export interface StreamingQueryProgress {
  id: string;
  runId: string;
  batchId: number;
  /** The batch's processing time, as ISO text. */
  timestamp: string;
  numInputRows: number;
  /** ISO text. Empty if the job has no watermark; only `watermark` in a batch without rows. */
  eventTime: { avg?: string; max?: string; min?: string; watermark?: string };
  stateOperators: [StateOperatorProgress];
  sink: { numOutputRows: number };
}

export interface StateOperatorProgress {
  operatorName: string;
  /** Values, lists and map entries held after the batch. Timers do not count. */
  numRowsTotal: number;
  numRowsUpdated: number;
  numRowsRemoved: number;
  numRowsDroppedByWatermark: number;
  numShufflePartitions: number;
  numStateStoreInstances: number;
  /** Counters such as `numRegisteredTimers`, summed over the partitions. A group function has none. */
  customMetrics: Record<string, number>;
}

export interface StreamingQueryListener {
  /** Called after each batch. If it throws, the call that ran the batch fails and is undone. */
  onQueryProgress(event: { progress: StreamingQueryProgress }): void;
}

// A test may move a clock past the last Date, to fire every timer.
const iso = (ms: number): string => new Date(ms).toJSON() ?? String(ms);

/** Undefined for the batch that a checkpoint ended on. */
export function progressOf(record: BatchRecord, source: MicroBatches): StreamingQueryProgress | undefined {
  const { summary, variables } = record;
  if (!summary) return undefined;
  const { eventTimes } = summary;
  const { partitions } = source.grouping;
  const { info, store } = source.query;
  const definitions = new Map<unknown, Definition>();
  for (const name of source.declared)
    definitions.set(variables.get(name)!.table, variables.get(name)!.definition);

  const count = { updated: 0, removed: 0, expired: 0, registeredTimers: 0, deletedTimers: 0, firedTimers: 0 };
  for (const change of record.changes!.slice(summary.firstChange)) {
    const definition = definitions.get(change.table);
    if (change.table === store.timers.table) {
      count[change.after ? 'registeredTimers' : 'deletedTimers']++;
      if (change.cause === 'expire') count.firedTimers++;
    } else if (definition && change.cause !== 'initial') {
      countChange(count, definition, change);
    }
  }
  const variableCount = (kind: Definition['kind'], hasTtl: boolean): number =>
    partitions *
    [...definitions.values()].filter((each) => each.kind === kind && each.ttlMs > 0 === hasTtl).length;

  const customMetrics = {
    numValueStateVars: variableCount('ValueState', false),
    numListStateVars: variableCount('ListState', false),
    numMapStateVars: variableCount('MapState', false),
    numValueStateWithTTLVars: variableCount('ValueState', true),
    numListStateWithTTLVars: variableCount('ListState', true),
    numMapStateWithTTLVars: variableCount('MapState', true),
    numDeletedStateVars: partitions * summary.droppedVariableCount,
    numRegisteredTimers: count.registeredTimers,
    numDeletedTimers: count.deletedTimers,
    numExpiredTimers: count.firedTimers,
    numValuesRemovedDueToTTLExpiry: count.expired,
  };

  return {
    id: info.getQueryId(),
    runId: info.getRunId(),
    batchId: record.id,
    timestamp: iso(record.processingTime),
    numInputRows: summary.inputRowCount,
    eventTime: {
      ...(eventTimes && { avg: iso(eventTimes.mean), max: iso(eventTimes.max), min: iso(eventTimes.min) }),
      ...(source.spec.watermark && { watermark: iso(record.watermark) }),
    },
    stateOperators: [
      {
        operatorName: source.operatorName,
        numRowsTotal: summary.stateRowCount,
        numRowsUpdated: count.updated,
        numRowsRemoved: count.removed + count.expired,
        numRowsDroppedByWatermark: summary.lateRowCount,
        numShufflePartitions: partitions,
        numStateStoreInstances: partitions,
        customMetrics: source.isGroupFunction ? {} : customMetrics,
      },
    ],
    sink: { numOutputRows: summary.outputRowCount },
  };
}

function countChange(
  count: Record<'updated' | 'removed' | 'expired', number>,
  definition: Definition,
  change: Change,
): void {
  const { cause, before, after } = change;
  const counter = cause === 'expire' ? 'expired' : after === undefined ? 'removed' : 'updated';
  if (definition.kind !== 'ListState') count[counter] += rowsWritten(definition, change).length;
  else count[counter] += cause === 'update' ? lengthOf(after) : Math.abs(lengthOf(after) - lengthOf(before));
}
