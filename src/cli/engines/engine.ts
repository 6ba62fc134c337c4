import type { BatchRows } from '../../engine/stages.js';

export interface EngineBatch {
  readonly batchId: number;
  readonly rows: readonly unknown[];
  readonly lateRowCount: number;
  /** The first few input rows that are known to be among the late ones. Spark does not tell. */
  readonly lateRows?: readonly unknown[];
}

/** What runs the job. A call that throws has changed nothing. */
export interface Engine {
  /** The no-data batches that fire timers due before `processingTime`. Each runs when it is asked for. */
  idleUntil(processingTime: number): Iterable<EngineBatch>;
  /** One batch, and any no-data batch with which Spark follows it. */
  process(rows: BatchRows, processingTime: number): EngineBatch[] | Promise<EngineBatch[]>;
  /** The steps that follow the last row. Each runs when it is asked for. */
  finish(): Iterable<EngineBatch[]>;
}
