import type { EngineBatch } from '../engines/engine.js';
import type { InputRow } from '../../ingest/row-reader.js';

const MAX_LATE_LINES = 5;

export const amount = (count: number, noun: string, plural = `${noun}s`): string =>
  `${count.toLocaleString('en-US')} ${count === 1 ? noun : plural}`;

/** What a run has done so far. */
export class Summary {
  inputRows = 0;
  outputRows = 0;
  batches = 0;
  private lateRows = 0;
  private readonly lateLines: number[] = [];

  constructor(private readonly timeColumn: string | undefined) {}

  add(input: readonly InputRow[], batches: readonly EngineBatch[]): void {
    this.inputRows += input.length;
    for (const { rows, lateRowCount, lateWatermark } of batches) {
      this.batches++;
      this.outputRows += rows.length;
      this.lateRows += lateRowCount;
      if (lateRowCount === 0 || lateWatermark === undefined) continue;
      for (const { row, record } of input) {
        const time = row[this.timeColumn!] as Date | null;
        if (time && time.getTime() <= lateWatermark && this.lateLines.length < MAX_LATE_LINES)
          this.lateLines.push(record.line);
      }
    }
  }

  lines(): string[] {
    const { lateRows, lateLines } = this;
    const lines = [
      `Read ${amount(this.inputRows, 'row')} in ${amount(this.batches, 'batch', 'batches')}, and emitted ${amount(this.outputRows, 'row')}.`,
    ];
    if (lateRows === 0) return lines;
    const more = lateRows > lateLines.length ? ' and more' : '';
    const where =
      lateLines.length > 0 ? ` (${lateRows === 1 ? 'line' : 'lines'} ${lateLines.join(', ')}${more})` : '';
    return [
      ...lines,
      `Dropped ${amount(lateRows, 'late row')}${where}: the watermark had passed ${lateRows === 1 ? 'it' : 'them'}.`,
    ];
  }
}
