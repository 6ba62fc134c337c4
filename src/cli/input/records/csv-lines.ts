import { CsvError, parse, type Options } from 'csv-parse/sync';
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
    // csv-parse is slow on rows of another width than the first, so that must not be a blank line.
    buffer.consume(/^\n*/.exec(buffer.text)![0].length);
    const text = buffer.wholeLines;
    const { parsed, fault } = parseUntilFault(text, delimiter);
    let { line } = buffer;
    const rows = parsed.map((cells) => {
      const row = { cells, line };
      line += linesOf(cells);
      return row;
    });
    buffer.consume(fault ? lengthOfLines(text, line - buffer.line) : text.length);
    yield rows;

    if (fault && fault.code !== 'CSV_QUOTE_NOT_CLOSED') yield [rowWithStrayQuote(buffer, delimiter)];
    else if (!buffer.isAtEnd) await buffer.readMore();
    else if (fault) throw buffer.error(line, `A quote is opened and never closed. ${ON_QUOTES}`);
    else return;
  }
}

function parseUntilFault(text: string, delimiter: string): { parsed: string[][]; fault?: CsvError } {
  try {
    return { parsed: parseCells(text, delimiter) };
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const to = error.records as number;
    return { parsed: to > 0 ? parseCells(text, delimiter, { to }) : [], fault: error };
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
