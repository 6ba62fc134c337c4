export interface EngineBatch {
  readonly batchId: number;
  readonly rows: readonly unknown[];
  readonly lateRowCount: number;
  /** Rows at or before it were late. Spark does not tell. */
  readonly lateWatermark?: number;
}

/** What runs the job. A call that throws has changed nothing. */
export interface Engine {
  /** The no-data batches that fire timers due before `processingTime`. Each runs when it is asked for. */
  idleUntil(processingTime: number): Iterable<EngineBatch>;
  /** One batch, and any no-data batch with which Spark follows it. */
  process(rows: readonly unknown[], processingTime: number): EngineBatch[] | Promise<EngineBatch[]>;
  /** The steps that follow the last row. Each runs when it is asked for. */
  finish(): Iterable<EngineBatch[]>;
}
