import type { MicroBatches } from '../engine/micro-batches.js';
import type { StateStore } from '../state/state-store.js';

/** A row of Spark's `state-metadata` data source. */
export interface StateMetadata {
  operatorId: number;
  operatorName: string;
  stateStoreName: string;
  numPartitions: number;
  /** The oldest batch that `readState` can read. */
  minBatchId: number;
  maxBatchId: number;
  /** JSON text, with `timeMode`, `outputMode` and `stateVariables`. Null for a group function. */
  operatorProperties: string | null;
}

const TIMER_NAMES = {
  ProcessingTime: '$procTimers_keyToTimestamp',
  EventTime: '$eventTimers_keyToTimestamp',
};

export function stateMetadata(
  store: StateStore,
  { spec, declared, grouping, operatorName, isGroupFunction }: MicroBatches,
): StateMetadata[] {
  const [oldest] = store.history.recent;
  if (!oldest) return [];
  const { timeMode, outputMode } = spec;
  const stateVariables = declared.map((name): object => {
    const { kind, ttlMs } = store.variables.get(name)!.definition;
    return { stateName: name, stateVariableType: kind, ttlEnabled: ttlMs > 0 };
  });
  if (timeMode !== 'None')
    stateVariables.push({
      stateName: TIMER_NAMES[timeMode],
      stateVariableType: 'TimerState',
      ttlEnabled: false,
    });
  return [
    {
      operatorId: 0,
      operatorName,
      stateStoreName: 'default',
      numPartitions: grouping.partitions,
      minBatchId: oldest.id,
      maxBatchId: store.nextBatchId - 1,
      operatorProperties: isGroupFunction
        ? null
        : JSON.stringify({
            timeMode: timeMode === 'None' ? 'NoTime' : timeMode,
            outputMode,
            stateVariables,
          }),
    },
  ];
}
