import { counted } from '../../schema/show/phrases.js';
import { showValue } from '../../support/show-value.js';
import type { Notes } from '../notes.js';
import type { ReadingOptions } from '../options.js';
import { MAX_RECORD_LENGTH, TOO_LONG, type TextBuffer } from '../text/text-buffer.js';
import type { CsvHeader } from './csv-header.js';
import { CsvScanner, type Cells } from './csv-scanner.js';
import { Malformed, type Parsed, type RawRecord } from './record.js';

const TOTAL = /^((grand )?totals?|sum):?$/i;
const ON_QUOTES = 'Close the quote, and write a quote inside a quoted cell as two ("").';
const ON_ESCAPES = `If Spark wrote the file, give --escape '\\'. If a backslash is plain text, give --escape '"'.`;
const FAULTS = {
  'open quote': `A quote is opened and never closed. ${ON_QUOTES}`,
  'unpaired quotes': `The quotes of this row do not pair up. ${ON_QUOTES}`,
};

export interface CsvOptions extends ReadingOptions {
  readonly notes: Notes;
  /** Whether the text stood in a Markdown block, whose closing line is still to come. */
  readonly isFenced: boolean;
  /** Whether any CR has been turned into a line feed so far. */
  readonly hasChangedLineEnds: () => boolean;
}

/** The rows below the header, without those that are blank or repeat it, and without a last row of totals. */
export class CsvRecords {
  private parsed: Parsed[] = [];
  /** Only the next row can tell whether it is the last. */
  private totals: RawRecord | undefined;
  /** Whether every row is data, as where a program wrote the file. */
  private readonly takesAll: boolean;

  constructor(
    private readonly buffer: TextBuffer,
    private readonly header: CsvHeader,
    private readonly options: CsvOptions,
  ) {
    this.takesAll = options.verbatim === true || options.header === false;
  }

  async *chunks(): AsyncGenerator<Parsed[]> {
    const { buffer } = this;
    for (;;) {
      const problem = this.scan() ?? (buffer.isFull ? TOO_LONG : undefined);
      if (problem) this.parsed.push(new Malformed(buffer.name, buffer.line, problem));
      else if (buffer.isAtEnd) this.endTotals();
      yield this.parsed;
      this.parsed = [];
      // Only its first line goes, so an unfinished row does not take the next ones with it.
      if (problem) await buffer.skipLine();
      else if (buffer.isAtEnd) return;
      else await buffer.readMore();
    }
  }

  /** Consumes all whole rows, or those before a bad one. Gives what is wrong with that. */
  private scan(): string | undefined {
    const { buffer, header, options } = this;
    const text = buffer.wholeLines;
    const { escape, verbatim } = options;
    const scanner = new CsvScanner(text, { delimiter: header.delimiter, escape, verbatim }, buffer.line);
    while (scanner.position < text.length) {
      const { position, line } = scanner;
      const cells = scanner.row(header.names.length);
      const mayBeClosed = cells === 'open quote' && !buffer.isAtEnd;
      const problem = typeof cells === 'string' ? FAULTS[cells] : this.take(cells, scanner, position, line);
      if (problem === undefined) continue;
      buffer.consume(position, line);
      if (mayBeClosed && !buffer.isFull) return undefined;
      const hasEscapes = escape === undefined && /^.*\\"/.test(buffer.text);
      return (mayBeClosed ? TOO_LONG : problem) + (hasEscapes ? ` ${ON_ESCAPES}` : '');
    }
    buffer.consume(text.length, scanner.line);
    return undefined;
  }

  /** Gives what is wrong with the row, if anything is. */
  private take(cells: Cells, scanner: CsvScanner, start: number, line: number): string | undefined {
    const { names } = this.header;
    const size = scanner.position - start;
    if (size > MAX_RECORD_LENGTH && cells.join(',').length > MAX_RECORD_LENGTH) return TOO_LONG;
    if (scanner.needsBackslashEscape) return FAULTS['unpaired quotes'];
    if (cells[0] === null || cells.length === 1) {
      if (scanner.text.slice(start, scanner.position).trim() === '' && (cells.length === 1 || !this.takesAll))
        return;
      if (!this.takesAll && cells.every((cell) => cell === null))
        return this.note(
          'empty rows',
          line,
          'Rows whose cells are all empty are skipped. --verbatim keeps them.',
        );
    }
    if (this.options.isFenced && cells[0] === '```' && cells.length === 1 && names.length > 1)
      return undefined;
    // Files that were joined with cat.
    if (this.repeatsHeader(cells))
      return this.note('repeated headers', line, 'Rows that repeat the header are skipped.');

    const spansLines = scanner.line > line + 1;
    const isTotals = !this.takesAll && looksLikeTotals(cells);
    const problem = cells.length === names.length ? undefined : this.fit(cells, line, spansLines, isTotals);
    if (problem) return problem;
    if (scanner.hasTrimmed)
      this.note('spaces', line, 'Spaces around cells are dropped, here and below. --verbatim keeps them.');
    if (scanner.hasBackslashEscape)
      this.note('backslashes', line, `A quoted cell has backslashes, which are kept. ${ON_ESCAPES}`);
    if (spansLines && this.options.hasChangedLineEnds())
      this.note('line breaks', line, 'A line break inside a cell is read as \\n. --verbatim keeps CR LF.');

    const record = { names, values: cells, line, size, isJson: false, lines: undefined };
    if (this.totals) this.parsed.push(this.totals);
    this.totals = isTotals ? record : undefined;
    if (!isTotals) this.parsed.push(record);
    return undefined;
  }

  private repeatsHeader(cells: Cells): boolean {
    const { names } = this.header;
    if (names.length < 2 || this.options.header === false) return false;
    for (let index = 0; index < names.length; index++)
      if (cells[index]?.trim() !== names[index]) return false;
    return true;
  }

  /** Gives a row as many cells as there are columns, unless that would lose text or hide a lost quote. */
  private fit(cells: Cells, line: number, spansLines: boolean, isTotals: boolean): string | undefined {
    const { names, delimiter } = this.header;
    const { mode, header } = this.options;
    const owner = header === false ? 'schema' : 'header';
    const finding = (): string =>
      `The row ${showValue(cells.join(delimiter))} has ${counted(cells.length, 'cell')}, but the ${owner} has ${names.length}.`;
    if (cells.length > names.length) {
      if (cells.slice(names.length).some(Boolean))
        return `${finding()} Put quotes around a cell that holds ${showValue(delimiter)}, or give another --delimiter.`;
      cells.length = names.length;
      return undefined;
    }
    // Spark too counts a short row as malformed, where it is told to drop those.
    if (spansLines || mode === 'dropmalformed') return `${finding()} Add the missing cells, even if empty.`;
    this.options.notes.add(
      'short rows',
      this.place(line),
      () =>
        `${this.place(line)}: ${finding()} The missing cells are null.${isTotals ? '' : ' The file may be cut short.'}`,
    );
    while (cells.length < names.length) cells.push(null);
    return undefined;
  }

  private endTotals(): void {
    const { totals } = this;
    if (!totals) return;
    const isData = !totals.values.includes(null);
    const finding = isData
      ? 'may be a row of totals, but it has every cell and is read as data.'
      : 'is a row of totals, and is skipped. --verbatim keeps it.';
    this.options.notes.add('totals', this.buffer.name, () => `${this.place(totals.line)} ${finding}`);
    if (isData) this.parsed.push(totals);
  }

  private note(kind: string, line: number, message: string): undefined {
    this.options.notes.add(kind, '', () => `${this.place(line)}: ${message}`);
  }

  private place(line: number): string {
    return `${this.buffer.name}, line ${line}`;
  }
}

function looksLikeTotals(cells: Cells): boolean {
  const first = cells[0] ?? cells.find(Boolean)!;
  // Most rows are spared the pattern by their first letter: g, s or t.
  const initial = first.charCodeAt(0) | 0x20;
  if ((initial !== 0x67 && initial !== 0x73 && initial !== 0x74) || !TOTAL.test(first)) return false;
  const rest = cells.filter(Boolean).slice(1);
  return rest.length > 0 && rest.every((cell) => /^\(?[-+]?\d[\d.,'\s]*\)?$/.test(cell!));
}
