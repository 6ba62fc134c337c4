import { showValue } from '../../support/show-value.js';
import { looseName, someNames } from '../column-names.js';
import type { Notes } from '../notes.js';
import type { ReadingOptions } from '../options.js';
import { countLineBreaks } from '../text/decode-text.js';
import type { TextBuffer } from '../text/text-buffer.js';
import { firstRow } from './csv-scanner.js';

const DELIMITERS = [',', ';', '\t', '|'];
const MAX_HEADER_LINE = 50;
const ENOUGH_TEXT = 256 * 1024;

export interface CsvHeader {
  readonly names: readonly string[];
  readonly delimiter: string;
}

/** The columns by which a header is known. */
export interface ExpectedColumns {
  readonly names: readonly string[];
  /** Whether the job has no others. */
  readonly areAll: boolean;
}

interface Candidate {
  readonly cells: string[];
  readonly delimiter: string;
  /** Where it starts and ends in the text. */
  readonly start: number;
  readonly end: number;
  readonly matches: number;
  readonly filled: number;
}

const isNumber = (cell: string): boolean => /^[-+]?\d/.test(cell);
// Spark's name for a column that has none.
const unnamed = (index: number): string => `_c${index}`;

/** Finds the line that best names the job's columns, and consumes the text up to its end. */
export async function readHeader(
  buffer: TextBuffer,
  expected: ExpectedColumns,
  options: ReadingOptions,
  notes: Notes,
): Promise<CsvHeader> {
  const wanted = new Set(expected.names.map(looseName));
  let best: Candidate | undefined;
  for (;;) {
    const text = buffer.wholeLines;
    // Excel's way to name the delimiter.
    const delimiter = options.delimiter ?? /^"?sep=([^"\n])"?\r*\n/i.exec(text)?.[1];
    best = bestCandidate(text, delimiter ? [delimiter] : DELIMITERS, options.escape, wanted);
    // Rows that trickle in through a pipe need not wait once the header is beyond doubt.
    const isCertain = expected.areAll && best?.matches === wanted.size;
    const hasSeenEnough = text.length > ENOUGH_TEXT || countLineBreaks(text) >= MAX_HEADER_LINE;
    if (isCertain || hasSeenEnough || buffer.isAtEnd) break;
    await buffer.readMore();
  }
  const above = buffer.text.slice(0, best?.start ?? 0).replace(/^"?sep=.*/i, '');
  if (!best || isRowOfData(best, above, expected)) {
    const [first] = /\S.*/.exec(buffer.text) ?? [''];
    throw buffer.error(
      buffer.line,
      `There is no header with the job's columns, ${someNames(expected.names)}. The text starts with ${showValue(first)}. ` +
        'Give --no-header to read the cells by position. If there is a header, correct its names or name its --delimiter.',
    );
  }
  const { cells, delimiter, end } = best;
  if (/[\p{L}\d]/u.test(above)) {
    const line = buffer.line + countLineBreaks(above);
    notes.add(
      'titles',
      buffer.name,
      () => `The header of ${buffer.name} is on line ${line}. What is above it is skipped.`,
    );
  }
  buffer.consume(end);
  const named = cells.slice(0, cells.findLastIndex((cell) => cell.trim() !== '') + 1);
  return { names: named.map((name, index) => name.trim().normalize() || unnamed(index)), delimiter };
}

/** For a file without a header: the schema's columns by position, and the delimiter that the first row suggests. */
export async function assumeHeader(
  buffer: TextBuffer,
  { names, areAll }: ExpectedColumns,
  { delimiter: given, escape }: ReadingOptions,
): Promise<CsvHeader> {
  for (;;) {
    const text = buffer.wholeLines.replace(/^\s*\n/, '');
    const rows = (given ? [given] : DELIMITERS).map((delimiter) => ({
      delimiter,
      width: firstRow(text, { delimiter, escape })?.cells.length ?? 0,
    }));
    const fitting = rows.find(({ width }) => areAll && width === names.length);
    const { delimiter, width } = fitting ?? rows.reduce((best, row) => (row.width > best.width ? row : best));
    if (buffer.isAtEnd || (text !== '' && rows[0]!.width > 0) || text.length > ENOUGH_TEXT)
      return {
        names: areAll ? names : Array.from({ length: width || 1 }, (_, index) => unnamed(index)),
        delimiter,
      };
    await buffer.readMore();
  }
}

function bestCandidate(
  text: string,
  delimiters: string[],
  escape: string | undefined,
  wanted: Set<string>,
): Candidate | undefined {
  let best: Candidate | undefined;
  for (let line = 0, start = 0; line < MAX_HEADER_LINE && start < text.length; line++) {
    // A name may hold line breaks, but not many.
    const lines = text.slice(start, endOfLines(text, start, 20));
    for (const delimiter of delimiters) {
      const { cells = [], length = 0 } = firstRow(lines, { delimiter, escape }) ?? {};
      const matches = new Set(cells.map(looseName).filter((name) => wanted.has(name))).size;
      const filled = cells.filter(Boolean).length;
      const candidate = { cells, delimiter, start, end: start + length, matches, filled };
      // Where folders supply all the columns that the job names, the header can only be the first line.
      const isPossible = wanted.size > 0 ? matches > 0 : line === 0;
      if (isPossible && (!best || isBetter(candidate, best))) best = candidate;
    }
    start = endOfLines(text, start, 1);
  }
  return best;
}

function endOfLines(text: string, start: number, count: number): number {
  let end = start;
  for (let line = 0; line < count; line++) end = text.indexOf('\n', end) + 1 || text.length;
  return end;
}

// A line such as "User: ada" above the table matches too, and so may a row of data below the header.
function isBetter(next: Candidate, best: Candidate): boolean {
  if (next.matches !== best.matches) return next.matches > best.matches;
  if (next.filled <= best.filled) return false;
  return next.start === best.start || !next.cells.some(isNumber);
}

/** In a file without a header, a value can equal a column's name. The lines above it then look just like it. */
function isRowOfData(
  { cells, delimiter, matches, filled }: Candidate,
  above: string,
  expected: ExpectedColumns,
): boolean {
  const hasNumber = cells.some(isNumber);
  const { names, areAll } = expected;
  const namesFew = hasNumber ? matches < names.length : matches * 2 <= names.length;
  const isPoor = areAll ? namesFew && matches < filled : hasNumber;
  const isAlike = (line: string): boolean => {
    const row = firstRow(line, { delimiter })?.cells ?? [];
    // A spreadsheet pads a title with empty cells.
    return row.length === cells.length && row.filter(Boolean).length * 2 > row.length;
  };
  return isPoor && above.split('\n').some(isAlike);
}
