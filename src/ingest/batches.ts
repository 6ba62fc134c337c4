import type { Notes } from './notes.js';
import type { InputRow } from './row-reader.js';
import type { RowQueue } from './rows.js';

export interface InputBatch {
  readonly rows: readonly InputRow[];
  readonly processingTime: number;
}

/**
 * Cuts rows into batches. A row that moves processing time on starts a new one; the clock never goes back.
 * While a batch is out, no row after it has been taken.
 */
export async function* batchesOf(
  source: RowQueue,
  size: number,
  startTime: number,
  notes: Notes,
): AsyncGenerator<InputBatch> {
  let rows: InputRow[] = [];
  let processingTime = startTime;
  /** Takes the rows that need no waiting. Gives whether the batch is complete. */
  const fill = (): boolean => {
    for (let row; (row = source.ready());) {
      const { time = processingTime } = row;
      if (time > processingTime && rows.length > 0) return true;
      if (time > processingTime) processingTime = time;
      else if (time < processingTime) notePassedTime(row, notes);
      source.advance();
      if (rows.push(row) === size) return true;
    }
    return false;
  };
  while (await source.peek()) {
    while (fill()) {
      yield { rows, processingTime };
      rows = [];
    }
  }
  if (rows.length > 0) yield { rows, processingTime };
}

function notePassedTime({ file, line }: InputRow, notes: Notes): void {
  notes.add(
    'passed times',
    '',
    () =>
      `The time on line ${line} has passed already, in ${file}. Processing time never goes back, so such rows run at the latest time so far.`,
  );
}
