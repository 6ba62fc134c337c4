import type { InputRow, RowReader } from './row-reader.js';

export interface InputBatch {
  readonly rows: readonly InputRow[];
  readonly processingTime: number;
}

/** Cuts rows into batches. A row that moves processing time on starts a new one; the clock never goes back. */
export async function* batchesOf(
  reader: RowReader,
  size: number,
  startTime: number,
): AsyncGenerator<InputBatch> {
  let rows: InputRow[] = [];
  let processingTime = startTime;
  for (let row; (row = await reader.next());) {
    if (row.time !== undefined && row.time > processingTime) {
      if (rows.length > 0) yield { rows, processingTime };
      [rows, processingTime] = [[], row.time];
    }
    if (rows.push(row) === size) {
      yield { rows, processingTime };
      rows = [];
    }
  }
  if (rows.length > 0) yield { rows, processingTime };
}
