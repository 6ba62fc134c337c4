import { JsonNumber } from '../records/record.js';
import type { CellContext } from './cell-context.js';
import { mismatch } from './convention.js';
import { readNumberText, wholePart } from './number-text.js';

/** A cell that is not null and has no parts. Text comes trimmed. */
export type Scalar = string | JsonNumber;

export const textOf = (cell: Scalar): string => (cell instanceof JsonNumber ? cell.text : cell);

/** The number as JavaScript writes it, or undefined if the cell holds none. */
export function tryNumber(cell: Scalar, column: string, context: CellContext): string | undefined {
  if (cell instanceof JsonNumber) return cell.text;
  const readings = readNumberText(cell);
  if (typeof readings !== 'object') return readings;
  // Spaces and apostrophes aside, a comma in a number is never the usual thing.
  const usual = cell.includes(',') ? undefined : context.usualMark;
  return context.decimalMark.choose(column, cell, readings, usual);
}

export function readNumber(cell: Scalar, column: string, context: CellContext): string {
  const text = tryNumber(cell, column, context);
  if (text === undefined)
    throw mismatch(
      textOf(cell),
      'is not a number. Write it without words or units, or leave it empty if it may be null',
    );
  // Among the first rows, it would have made the column a string.
  if (context.isInferred && /^-?0\d/.test(text))
    throw mismatch(textOf(cell), 'would lose its leading zero as a number. Read the column as a string');
  return text;
}

export function readDouble(cell: Scalar, column: string, context: CellContext): number {
  const text = readNumber(cell, column, context);
  if (context.isInferred && /^-?\d+$/.test(text) && !Number.isSafeInteger(Number(text)))
    throw mismatch(textOf(cell), 'would be rounded as a double. Read the column as a string');
  if (Number.isFinite(Number(text)) || !/\d/.test(text)) return Number(text);
  throw mismatch(textOf(cell), 'is too large for a double. Correct it, or read the column as a string');
}

// From this size on, a spreadsheet shows and saves only the first digits of a number.
const SHORTENED_FROM = 10n ** 11n;

export function readWhole(cell: Scalar, column: string, context: CellContext): number | bigint {
  const text = readNumber(cell, column, context);
  if (/^-?\d{1,15}$/.test(text)) return Number(text);
  const { whole, isExact } = wholePart(text) ?? {};
  if (whole === undefined || !isExact)
    throw mismatch(
      textOf(cell),
      'is not a whole number that fits. Correct it, or read the column as a double',
    );
  const size = whole < 0n ? -whole : whole;
  const digitCount = text.replace(/e.*|\D/gi, '').length;
  if (typeof cell === 'string' && size >= SHORTENED_FROM && digitCount < String(size).length)
    throw mismatch(cell, 'has lost digits, as long numbers do in a spreadsheet. Export the column as text');
  return whole;
}
