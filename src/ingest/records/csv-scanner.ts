import { countLineBreaks } from '../text/decode-text.js';
import { originalLineEnds, withoutLineEnd } from '../text/line-ends.js';

export interface CsvDialect {
  readonly delimiter: string;
  /** What comes before a quote inside quotes. Undefined if nobody has said, which means a second quote. */
  readonly escape?: string;
  readonly verbatim?: boolean;
}

/** An empty cell is null. */
export type Cells = (string | null)[];

export type CsvFault = 'open quote' | 'unpaired quotes';

const mayBeSpace = (code: number): boolean => code <= 0x20 || code >= 0xa0;

/** Finds one character again and again, and never searches the same text twice. */
class Finder {
  private found = -1;

  constructor(
    private readonly text: string,
    private readonly sought: string,
  ) {}

  /** The length of the text if there is no more. */
  from(start: number): number {
    if (this.found < start) {
      const found = this.text.indexOf(this.sought, start);
      this.found = found < 0 ? this.text.length : found;
    }
    return this.found;
  }
}

/**
 * Cuts whole lines of text into rows. The libraries either need Node's Buffer, or do not tell a quoted cell from
 * a bare one, read Spark's `\\`, or keep a stray quote within its line.
 */
export class CsvScanner {
  position = 0;
  /** Whether the latest row had spaces around a cell. */
  hasTrimmed = false;
  /** Whether a quoted cell of the latest row would be read otherwise if a backslash were the escape. */
  hasBackslashEscape = false;
  /** Whether it makes sense only that way, as `"say \"hi\""` does. */
  needsBackslashEscape = false;
  private hasStrayQuote = false;
  private latestWidth = 0;
  private readonly delimiters: Finder;
  private readonly quotes: Finder;
  private readonly breaks: Finder;
  private readonly escapes: Finder | undefined;

  constructor(
    readonly text: string,
    private readonly dialect: CsvDialect,
    public line = 1,
  ) {
    const { delimiter, escape = '"' } = dialect;
    this.delimiters = new Finder(text, delimiter);
    this.quotes = new Finder(text, '"');
    this.breaks = new Finder(text, '\n');
    this.escapes = escape === '"' ? undefined : new Finder(text, escape);
  }

  /** Only the first `width` cells may hold a line break. After a fault, the scanner is of no more use. */
  row(width = Infinity): Cells | CsvFault {
    this.hasTrimmed = this.hasBackslashEscape = this.needsBackslashEscape = this.hasStrayQuote = false;
    const end = this.breaks.from(this.position);
    const cells = this.quotes.from(this.position) >= end ? this.bareCells(end) : this.anyCells(width);
    this.position = Math.min(this.position + 1, this.text.length);
    this.line++;
    return cells;
  }

  /** For a line without quotes, which most are. */
  private bareCells(lineEnd: number): Cells {
    const { length } = this.dialect.delimiter;
    // An array that grows by itself takes room for seventeen.
    const cells: Cells = new Array<null>(this.latestWidth);
    let count = 0;
    for (let start = this.position, end = -1; end < lineEnd; start = end + length) {
      end = Math.min(this.delimiters.from(start), lineEnd);
      cells[count++] = this.bareCell(start, end) || null;
    }
    if (count !== this.latestWidth) cells.length = this.latestWidth = count;
    this.position = lineEnd;
    return cells;
  }

  private anyCells(width: number): Cells | CsvFault {
    const { line } = this;
    const { delimiter } = this.dialect;
    const cells: Cells = [];
    for (let start = this.position; ; start = this.position + delimiter.length) {
      const end = this.endOfCell(start);
      let cell: string | undefined;
      if (this.quotes.from(start) < end && this.opensQuote(start)) {
        const lineBefore = this.line;
        cell = this.quotedCell();
        if (cell === undefined) return 'open quote';
        // A lost quote must not swallow the rows after it.
        if (this.line > lineBefore && cells.length >= width) return 'unpaired quotes';
      } else {
        cell = this.bareCell(start, end);
        this.position = end;
      }
      if (this.hasStrayQuote && this.line > line) return 'unpaired quotes';
      cells.push(cell === '' ? null : cell);
      if (this.position === this.breaks.from(this.position)) return cells;
    }
  }

  private endOfCell(start: number): number {
    return Math.min(this.delimiters.from(start), this.breaks.from(start));
  }

  private opensQuote(start: number): boolean {
    const quote = this.quotes.from(start);
    if (quote === start) return true;
    const opens = !this.dialect.verbatim && this.text.slice(start, quote).trim() === '';
    // Such as 3.5" disk.
    if (!opens) this.hasStrayQuote = true;
    this.hasTrimmed ||= opens;
    return opens;
  }

  private bareCell(start: number, end: number): string {
    const { text } = this;
    if (start === end) return '';
    const cell = text.slice(start, end);
    if (!mayBeSpace(text.charCodeAt(start)) && !mayBeSpace(text.charCodeAt(end - 1))) return cell;
    if (this.dialect.verbatim) return withoutLineEnd(cell);
    const trimmed = cell.trim();
    if (trimmed.length < cell.length) this.hasTrimmed = true;
    return trimmed;
  }

  /** Starts at the quote that was found last. Undefined if it is never closed. */
  private quotedCell(): string | undefined {
    const { text, quotes, escapes } = this;
    const { escape = '"', verbatim } = this.dialect;
    const open = quotes.from(0);
    let [cell, copied] = ['', open + 1];
    let close: number;
    for (let at = copied; ;) {
      close = quotes.from(at);
      if (close === text.length) return undefined;
      const mark = escapes ? Math.min(escapes.from(at), close) : close;
      const isEscape = text[mark + 1] === '"' || (mark < close && text[mark + 1] === escape);
      if (isEscape) [cell, copied] = [cell + text.slice(copied, mark), mark + 1];
      else if (mark === close) break;
      at = mark + (isEscape ? 2 : 1);
    }
    const written = text.slice(open, close + 1);
    if (this.breaks.from(open) < close) this.line += countLineBreaks(written);
    if (this.dialect.escape === undefined && /\\["\\]/.test(written)) this.hasBackslashEscape = true;

    this.position = this.endOfCell(close + 1);
    const rest = text.slice(close + 1, this.position);
    if (rest.trim() !== '') {
      // As in Spark, a cell such as "Big" sale is text, with its quotes.
      this.hasStrayQuote = true;
      this.needsBackslashEscape ||= this.dialect.escape === undefined && written.endsWith('\\"');
      return written + (verbatim ? withoutLineEnd(rest) : rest.trimEnd());
    }
    cell += text.slice(copied, close);
    return verbatim ? originalLineEnds(cell) : cell;
  }
}

/** The cells of the first row and the length of its text. Undefined if its quotes do not pair up. */
export function firstRow(text: string, dialect: CsvDialect): { cells: string[]; length: number } | undefined {
  const scanner = new CsvScanner(text, { ...dialect, verbatim: false });
  const cells = scanner.row();
  return typeof cells === 'string'
    ? undefined
    : { cells: cells.map((cell) => cell ?? ''), length: scanner.position };
}
