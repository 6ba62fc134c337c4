import type { MicroBatches } from '../engine/micro-batches.js';

/** A row of Spark's `state-metadata` data source. */
export interface StateMetadata {
  operatorId: number;
  operatorName: string;
  stateStoreName: string;
  numPartitions: number;
  /** The oldest batch that `readState` can read. */
  minBatchId: number;
  /** The latest batch. */
  maxBatchId: number;
  /** JSON text, with `timeMode`, `outputMode` and `stateVariables`. Null for all but processors. */
  operatorProperties: string | null;
}

export function stateMetadata({ state, operators, partitions }: MicroBatches): StateMetadata[] {
  const [oldest] = state.history.recent;
  if (!oldest) return [];
  return operators.map(({ name, properties }, operatorId) => ({
    operatorId,
    operatorName: name,
    stateStoreName: 'default',
    numPartitions: partitions,
    minBatchId: oldest.id,
    maxBatchId: state.nextBatchId - 1,
    operatorProperties: properties,
  }));
}
