export type Partitions = readonly (readonly unknown[])[];

/** One batch's rows, on their way from a step to the next. */
export interface Flow {
  readonly partitions: Partitions;
  /** No row has an earlier event time, which mostly spares an operator the search for late ones. */
  readonly earliest: number;
  /** Only under a probe: where each row came from, in the shape of `partitions`. */
  readonly origins?: Partitions;
}

export function rowsIn(partitions: Partitions): readonly unknown[] {
  // Not flat(), which is many times slower.
  return partitions.length === 1 ? partitions[0]! : ([] as unknown[]).concat(...partitions);
}

export function countRows(partitions: Partitions): number {
  return partitions.reduce((count, rows) => count + rows.length, 0);
}
