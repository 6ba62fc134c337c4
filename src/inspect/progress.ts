import type { MicroBatches } from '../engine/micro-batches.js';
import type { ChangeCounts, Operator } from '../engine/operators/operator.js';
import type { BatchRecord } from '../state/history/history.js';
import type { Change } from '../state/storage/change-log.js';
import type { Definition } from '../state/variables/variable.js';
import { lengthOf, rowsWritten } from './rows-written.js';

/** Spark's report on one batch, without timings and sizes in memory. */
export interface StreamingQueryProgress {
  /** The query's id, which stays the same over restarts. */
  id: string;
  /** The id of this run, which is new at each restart. */
  runId: string;
  batchId: number;
  /** The batch's processing time, as ISO text. */
  timestamp: string;
  numInputRows: number;
  /** ISO text. Empty if the job has no watermark; only `watermark` in a batch without rows. */
  eventTime: { avg?: string; max?: string; min?: string; watermark?: string };
  /** One for each stateful operator, from the sink back. Only a query without any has none. */
  stateOperators: [StateOperatorProgress, ...StateOperatorProgress[]];
  sink: { numOutputRows: number };
}

/** The counters of one stateful operator for one batch, under Spark's names. */
export interface StateOperatorProgress {
  operatorName: string;
  /** Values, lists and map entries held after the batch. Timers do not count. */
  numRowsTotal: number;
  numRowsUpdated: number;
  numRowsRemoved: number;
  /** The rows that were late. For an aggregation, it counts groups. */
  numRowsDroppedByWatermark: number;
  numShufflePartitions: number;
  numStateStoreInstances: number;
  /** Counters such as `numRegisteredTimers`, summed over the partitions. A group function and an aggregation have none. */
  customMetrics: Record<string, number>;
}

/** What `StreamTester.addListener` takes. */
export interface StreamingQueryListener {
  /** Called after each batch. If it throws, the call that ran the batch fails and is undone. */
  onQueryProgress(event: { progress: StreamingQueryProgress }): void;
}

// A test may move a clock past the last Date, to fire every timer.
const iso = (ms: number): string => new Date(ms).toJSON() ?? String(ms);

/** Undefined for the batch that a checkpoint ended on. */
export function progressOf(record: BatchRecord, batches: MicroBatches): StreamingQueryProgress | undefined {
  const { summary } = record;
  if (!summary) return undefined;
  const { eventTimes } = summary;
  const stateOperators = batches.operators.map((operator) =>
    operatorProgress(operator, record, batches.partitions),
  );
  return {
    id: batches.info.getQueryId(),
    runId: batches.info.getRunId(),
    batchId: record.id,
    timestamp: iso(record.processingTime),
    numInputRows: summary.inputRowCount,
    eventTime: {
      ...(eventTimes && { avg: iso(eventTimes.mean), max: iso(eventTimes.max), min: iso(eventTimes.min) }),
      ...(batches.watermarks.steps.length > 0 && { watermark: iso(record.watermark) }),
    },
    stateOperators: stateOperators as StreamingQueryProgress['stateOperators'],
    sink: { numOutputRows: summary.outputRowCount },
  };
}

function operatorProgress(
  operator: Operator,
  record: BatchRecord,
  partitions: number,
): StateOperatorProgress {
  const { store, declared, grouping } = operator;
  const { firstChange, operators } = record.summary!;
  const variables = declared.map((name) => record.variables[store.operatorId]!.get(name)!);
  const definitions = new Map<unknown, Definition>(
    variables.map(({ table, definition }) => [table, definition]),
  );

  const count = { updated: 0, removed: 0, expired: 0, registeredTimers: 0, deletedTimers: 0, firedTimers: 0 };
  for (const change of record.changes!.slice(firstChange)) {
    const definition = definitions.get(change.table);
    if (change.table === store.timers.table) {
      count[change.after ? 'registeredTimers' : 'deletedTimers']++;
      if (change.cause === 'expire') count.firedTimers++;
    } else if (definition && change.cause !== 'initial') {
      countChange(count, definition, change);
    }
  }
  const { stateRowCount, lateRowCount } = operators[store.operatorId]!;
  return {
    operatorName: operator.name,
    numRowsTotal: stateRowCount,
    numRowsUpdated: count.updated,
    numRowsRemoved: count.removed + count.expired,
    numRowsDroppedByWatermark: lateRowCount,
    numShufflePartitions: partitions,
    numStateStoreInstances: grouping.partitions,
    customMetrics: operator.metrics(count, record),
  };
}

function countChange(count: ChangeCounts, definition: Definition, change: Change): void {
  const { cause, before, after } = change;
  const counter = cause === 'expire' ? 'expired' : after === undefined ? 'removed' : 'updated';
  if (definition.kind !== 'ListState') count[counter] += rowsWritten(definition, change).length;
  else count[counter] += cause === 'update' ? lengthOf(after) : Math.abs(lengthOf(after) - lengthOf(before));
}
