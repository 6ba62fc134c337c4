import { CsvError, parse, type Options } from 'csv-parse/browser/esm/sync';
import { countLineBreaks } from '../text/decode-text.js';
import type { TextBuffer } from '../text/text-buffer.js';

export interface CsvRow {
  readonly cells: string[];
  readonly line: number;
}

const ON_QUOTES = 'Close the quote, and write a quote inside a quoted cell as two ("").';

function parseCells(text: string, delimiter: string, options: Options = {}): string[][] {
  return parse(text, { delimiter, record_delimiter: '\n', relax_column_count: true, trim: true, ...options });
}

/** The cells of the first row, with stray quotes taken as text. Undefined if that does not help. */
export function firstRow(text: string, delimiter: string): string[] | undefined {
  try {
    return parseCells(text, delimiter, { relax_quotes: true, to: 1 })[0];
  } catch (error) {
    if (error instanceof CsvError) return undefined;
    throw error;
  }
}

export function linesOf(cells: readonly string[]): number {
  return cells.reduce((count, cell) => count + countLineBreaks(cell), 1);
}

export function lengthOfLines(text: string, count: number): number {
  let end = 0;
  for (let line = 0; line < count; line++) end = text.indexOf('\n', end) + 1 || text.length;
  return end;
}

/**
 * Rows with their line numbers. Each piece of text is parsed by itself, because csv-parse's stream holds
 * back the latest row until more arrives, and drops the rows before a fault.
 */
export async function* csvRows(buffer: TextBuffer, delimiter: string): AsyncGenerator<CsvRow[]> {
  for (;;) {
    const text = buffer.wholeLines;
    const { rows, fault } = parseUntilFault(text, delimiter, buffer.line);
    buffer.consume(fault ? lengthOfLines(text, fault.line - buffer.line) : text.length);
    yield rows;

    if (fault && fault.code !== 'CSV_QUOTE_NOT_CLOSED') yield [rowWithStrayQuote(buffer, delimiter)];
    else if (!buffer.isAtEnd) await buffer.readMore();
    else if (fault) throw buffer.error(fault.line, `A quote is opened and never closed. ${ON_QUOTES}`);
    else return;
  }
}

function parseUntilFault(
  text: string,
  delimiter: string,
  firstLine: number,
): { rows: CsvRow[]; fault?: { code: string; line: number } } {
  const rows: CsvRow[] = [];
  let lineWithoutBlanks = firstLine;
  try {
    parseCells(text, delimiter, {
      // csv-parse is slow on rows of another width than the first, and some files have a blank line after each row.
      skip_empty_lines: true,
      on_record(cells, { empty_lines }) {
        rows.push({ cells, line: lineWithoutBlanks + empty_lines });
        lineWithoutBlanks += linesOf(cells);
        return null;
      },
    });
    return { rows };
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    return { rows, fault: { code: error.code, line: lineWithoutBlanks + (error.empty_lines as number) } };
  }
}

/** Such as `3.5" disk`. It must end on its own line, or a lost quote would swallow the rows after it. */
function rowWithStrayQuote(buffer: TextBuffer, delimiter: string): CsvRow {
  const { line } = buffer;
  const length = lengthOfLines(buffer.text, 1);
  const cells = firstRow(buffer.text.slice(0, length), delimiter);
  if (!cells) throw buffer.error(line, `The quotes of this row do not pair up. ${ON_QUOTES}`);
  buffer.consume(length);
  return { cells, line };
}
