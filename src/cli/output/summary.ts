import type { EngineBatch } from '../engines/engine.js';
import type { InputRow } from '../../ingest/row-reader.js';

export const MAX_LATE_LINES = 5;

const TAKING_TURNS =
  'The sources were read in turn, since a step makes their event time, so one may have run ahead. ' +
  'Give each its own withWatermark() before the union, or use a larger --batch-size.';

// Not toLocaleString, whose first call takes longer than a small run.
export const amount = (count: number, noun: string, plural = `${noun}s`): string =>
  `${String(count).replace(/\B(?=(\d{3})+$)/g, ',')} ${count === 1 ? noun : plural}`;

/** What a run has done so far. */
export class Summary {
  inputRows = 0;
  outputRows = 0;
  batches = 0;
  malformedRows = 0;
  /** What the engine and the files of the run have to add. */
  readonly closingLines: string[] = [];
  private lateRows = 0;
  private readonly lateLines: string[] = [];

  constructor(
    private readonly hasManyInputs: () => boolean,
    private readonly sourcesTakeTurns: boolean,
  ) {}

  add(input: readonly InputRow[], batches: readonly EngineBatch[]): void {
    this.inputRows += input.length;
    for (const { rows, lateRowCount, lateRows = [] } of batches) {
      this.batches++;
      this.outputRows += rows.length;
      this.lateRows += lateRowCount;
      if (lateRows.length === 0) continue;
      for (const { row, line, file } of input) {
        if (this.lateLines.length === MAX_LATE_LINES) break;
        if (lateRows.includes(row))
          this.lateLines.push(this.hasManyInputs() ? `${line} of ${file}` : String(line));
      }
    }
  }

  lines(): string[] {
    const { inputRows, batches, outputRows, malformedRows } = this;
    return [
      `Read ${amount(inputRows, 'row')} in ${amount(batches, 'batch', 'batches')}, and emitted ${amount(outputRows, 'row')}.`,
      ...(malformedRows > 0 ? [`Skipped ${amount(malformedRows, 'malformed row')}.`] : []),
      ...(this.lateRows > 0 ? [this.lateLine()] : []),
      ...(this.lateRows > 0 && this.sourcesTakeTurns ? [TAKING_TURNS] : []),
      ...this.closingLines,
    ];
  }

  private lateLine(): string {
    const { lateRows, lateLines } = this;
    const more = lateRows > lateLines.length ? ' and more' : '';
    const where =
      lateLines.length > 0 ? ` (${lateRows === 1 ? 'line' : 'lines'} ${lateLines.join(', ')}${more})` : '';
    return `Dropped ${amount(lateRows, 'late row')}${where}: the watermark had passed ${lateRows === 1 ? 'it' : 'them'}.`;
  }
}
