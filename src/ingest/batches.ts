import type { Note } from './notes.js';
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
  note: Note,
): AsyncGenerator<InputBatch> {
  let rows: InputRow[] = [];
  let processingTime = startTime;
  let isNoted = false;
  for (let row; (row = await reader.next());) {
    if (row.time !== undefined && row.time > processingTime) {
      if (rows.length > 0) yield { rows, processingTime };
      [rows, processingTime] = [[], row.time];
    } else if (row.time !== undefined && row.time < processingTime && !isNoted) {
      isNoted = true;
      note(
        `The time on line ${row.record.line} has passed already. Processing time never goes back, so such rows run at the latest time so far.`,
      );
    }
    if (rows.push(row) === size) {
      yield { rows, processingTime };
      rows = [];
    }
  }
  if (rows.length > 0) yield { rows, processingTime };
}
