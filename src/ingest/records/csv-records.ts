import { showValue } from '../../support/show-value.js';
import { counted } from '../../inspect/inspected.js';
import type { Note } from '../notes.js';
import { MAX_RECORD_LENGTH, type TextBuffer } from '../text/text-buffer.js';
import type { CsvHeader } from './csv-header.js';
import { csvRows, type CsvRow } from './csv-lines.js';
import type { RawRecord } from './record.js';

const TOTAL = /^((grand )?totals?|sum):?$/i;

/** The rows below the header, without those that are blank or repeat it, and without a last row of totals. */
export async function* csvRecords(
  buffer: TextBuffer,
  header: CsvHeader,
  note: Note,
): AsyncGenerator<RawRecord[]> {
  const { names } = header;
  // Only the next row can tell whether it is the last.
  let totals: CsvRow | undefined;
  for await (const rows of csvRows(buffer, header.delimiter)) {
    const records: RawRecord[] = [];
    try {
      for (const row of rows) {
        const { cells } = row;
        if (cells.every((cell) => cell === '')) continue;
        // Files that were joined with cat.
        if (names.length > 1 && names.every((name, index) => cells[index]?.trim() === name)) continue;
        if (totals) records.push(toRecord(totals, header, buffer));
        totals = looksLikeTotals(cells) ? row : undefined;
        if (!totals) records.push(toRecord(row, header, buffer));
      }
    } finally {
      // The rows before a bad one still count.
      yield records;
    }
  }
  if (!totals) return;
  const place = `${buffer.name}, line ${totals.line}`;
  if (names.some((_, index) => !totals.cells[index])) {
    note(`${place} is a row of totals, and is skipped.`);
  } else {
    note(`${place} may be a row of totals, but it has every cell and is read as data.`);
    yield [toRecord(totals, header, buffer)];
  }
}

function looksLikeTotals(cells: readonly string[]): boolean {
  if (!TOTAL.test(cells.find(Boolean)!)) return false;
  const rest = cells.filter(Boolean).slice(1);
  return rest.length > 0 && rest.every((cell) => /^\(?[-+]?\d[\d.,'\s]*\)?$/.test(cell));
}

function toRecord({ cells, line }: CsvRow, { names, delimiter }: CsvHeader, buffer: TextBuffer): RawRecord {
  const size = cells.reduce((sum, cell) => sum + cell.length + 1, -1);
  if (size > MAX_RECORD_LENGTH) throw buffer.tooLong(line);
  if (cells.length !== names.length) {
    const isShort = cells.length < names.length;
    if (isShort || cells.slice(names.length).some(Boolean)) {
      throw buffer.error(
        line,
        `The row ${showValue(cells.join(delimiter))} has ${counted(cells.length, 'cell')}, but the header has ${names.length}. ` +
          (isShort
            ? 'Add the missing cells, even if empty, or remove the row.'
            : `Put quotes around a cell that holds ${showValue(delimiter)}, or give another --delimiter.`),
      );
    }
    cells.length = names.length;
  }
  return { names, values: cells.map((cell) => cell || null), line, size };
}
