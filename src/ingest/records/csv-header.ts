import { showValue, listNames } from '../../support/show-value.js';
import type { Note } from '../notes.js';
import { looseName } from '../column-names.js';
import { countLineBreaks } from '../text/decode-text.js';
import type { TextBuffer } from '../text/text-buffer.js';
import { firstRow, lengthOfLines, linesOf } from './csv-lines.js';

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
  readonly linesAbove: number;
  readonly matches: number;
  readonly filled: number;
}

/** Finds the line that best names the job's columns, and consumes the text up to its end. */
export async function readHeader(
  buffer: TextBuffer,
  expected: ExpectedColumns,
  given: string | undefined,
  note: Note,
): Promise<CsvHeader> {
  const wanted = new Set(expected.names.map(looseName));
  let best: Candidate | undefined;
  for (;;) {
    const text = buffer.wholeLines;
    // Excel's way to name the delimiter.
    const delimiter = given ?? /^"?sep=([^"\n])"?\n/i.exec(text)?.[1];
    best = bestCandidate(text, delimiter ? [delimiter] : DELIMITERS, wanted);
    // Rows that trickle in through a pipe need not wait once the header is beyond doubt.
    const isCertain = expected.areAll && best?.matches === wanted.size;
    const hasSeenEnough = text.length > ENOUGH_TEXT || countLineBreaks(text) >= MAX_HEADER_LINE;
    if (isCertain || hasSeenEnough || buffer.isAtEnd) break;
    await buffer.readMore();
  }
  if (!best) {
    const [first] = /\S.*/.exec(buffer.text) ?? [''];
    throw buffer.error(
      buffer.line,
      `There is no header with the job's columns, ${listNames(expected.names)}. The text starts with ${showValue(first)}. ` +
        'Add a header or correct its names; if it is there, name its --delimiter.',
    );
  }
  const { cells, delimiter, linesAbove } = best;
  const above = buffer.text.slice(0, lengthOfLines(buffer.text, linesAbove));
  if (/[\p{L}\d]/u.test(above.replace(/^"?sep=.*/i, '')))
    note(`The header of ${buffer.name} is on line ${buffer.line + linesAbove}. What is above it is skipped.`);
  buffer.consume(lengthOfLines(buffer.text, linesAbove + linesOf(cells)));
  const named = cells.slice(0, cells.findLastIndex((cell) => cell.trim() !== '') + 1);
  // Spark's name for a column that has none.
  return { names: named.map((name, index) => name.trim().normalize() || `_c${index}`), delimiter };
}

function bestCandidate(text: string, delimiters: string[], wanted: Set<string>): Candidate | undefined {
  let best: Candidate | undefined;
  for (let linesAbove = 0; linesAbove < MAX_HEADER_LINE && text; linesAbove++) {
    // A name may hold line breaks, but not many.
    const start = text.slice(0, lengthOfLines(text, 20));
    for (const delimiter of delimiters) {
      const cells = firstRow(start, delimiter) ?? [];
      const matches = new Set(cells.map(looseName).filter((name) => wanted.has(name))).size;
      const candidate = { cells, delimiter, linesAbove, matches, filled: cells.filter(Boolean).length };
      if (matches > 0 && (!best || isBetter(candidate, best))) best = candidate;
    }
    text = text.slice(lengthOfLines(text, 1));
  }
  return best;
}

// A line such as "User: ada" above the table matches too, and so may a row of data below the header.
function isBetter(next: Candidate, best: Candidate): boolean {
  if (next.matches !== best.matches) return next.matches > best.matches;
  if (next.filled <= best.filled) return false;
  return next.linesAbove === best.linesAbove || !next.cells.some((cell) => /^[-+]?\d/.test(cell));
}
