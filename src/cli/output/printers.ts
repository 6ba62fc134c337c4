import { someNames } from '../../ingest/column-names.js';
import type { Notes } from '../../ingest/notes.js';
import { showValue } from '../../support/show-value.js';
import type { StructType } from '../../schema/types/data-type.js';
import { formatIso } from '../../time/iso.js';
import { CommandError, EXIT, usageError } from '../command-error.js';
import type { Format } from '../options.js';
import type { TimeZone } from '../../ingest/time-zone.js';
import { asText, jsonText } from '../../schema/show/json-text.js';
import { isFlatRow, plainRow, type PlainRow } from './plain-value.js';
import { columnText, tableText } from './table-text.js';

export interface Printer {
  /** The text for a batch that has rows. Those of a SQL result have no id. */
  batch(rows: readonly unknown[], batchId?: number): string;
  /** The text of a run without output. */
  readonly empty: string;
}

export function createPrinter(
  format: Format,
  type: StructType | undefined,
  zone: TimeZone,
  notes: Notes,
): Printer {
  if (format === 'table') return tablePrinter(type, zone);
  if (format === 'csv') return csvPrinter(type, zone, notes);
  const inUtc = (epochMs: number): string => `${formatIso(epochMs)}Z`;
  const lineOf = (row: unknown): string =>
    `${isFlatRow(row) ? JSON.stringify(row) : jsonText(plainRow(row), inUtc)}\n`;
  return { batch: (rows) => rows.map(lineOf).join(''), empty: '' };
}

const namesIn = (rows: readonly PlainRow[]): string[] => [
  ...new Set(rows.flatMap((row) => Object.keys(row))),
];
const cellOf = (row: PlainRow, name: string): unknown => (Object.hasOwn(row, name) ? row[name] : null);

const MAX_CELLS = 20_000_000;

// Rows that each have names of their own would fill a square.
function checkCellCount(count: number, batchId: number | undefined): void {
  if (count <= MAX_CELLS) return;
  if (batchId === undefined)
    throw usageError('The result has more than 20,000,000 cells. Use --format jsonl.');
  throw usageError(
    `Batch ${batchId} would print more than 20,000,000 cells. Use --format jsonl, or a smaller --batch-size.`,
  );
}

const RULE = '-'.repeat(43);

/** As Spark's console sink prints. */
function tablePrinter(type: StructType | undefined, zone: TimeZone): Printer {
  return {
    batch(given, batchId) {
      const rows = given.map((row) => plainRow(row, (epochMs) => zone.toWall(epochMs)));
      const names = type?.fieldNames() ?? namesIn(rows);
      checkCellCount(rows.length * names.length, batchId);
      const columns = names.map((name, index) =>
        columnText(
          rows.map((row) => cellOf(row, name)),
          type?.fields[index]!.dataType,
        ),
      );
      const table = tableText(names, columns);
      return batchId === undefined ? table : `${RULE}\nBatch: ${batchId}\n${RULE}\n${table}\n`;
    },
    empty: '',
  };
}

const FORMULA = /^(\s*[-=+@\uFF0B\uFF0D\uFF1D\uFF20]|[\t\r])/;
// A decimal is a string too, and a spreadsheet takes it for the number that it is.
const NEGATIVE_NUMBER = /^-\d+(\.\d+)?$/;
// Where the delimiter is a semicolon or a tab, a spreadsheet would start a cell, or a formula, after one.
const NEEDS_QUOTES = /[",;\t\r\n]|^\s|\s$/;

function csvPrinter(type: StructType | undefined, zone: TimeZone, notes: Notes): Printer {
  const formatTime = (epochMs: number): string => zone.format(epochMs);
  const disarmed = (text: string): string => {
    notes.add(
      'formulas',
      '',
      () =>
        `A spreadsheet would run ${showValue(text)} as a formula, so such cells get a ' before them. --format jsonl adds nothing.`,
    );
    return `'${text}`;
  };
  const cellText = (value: unknown): string => {
    if (typeof value === 'string')
      return FORMULA.test(value) && !NEGATIVE_NUMBER.test(value) ? disarmed(value) : value;
    const text = value === null ? '' : (asText(value, formatTime) ?? jsonText(value, formatTime));
    // Base64 can start with a plus.
    return text.startsWith('+') ? disarmed(text) : text;
  };
  const quoted = (value: unknown): string => {
    if (typeof value === 'number') return String(value);
    const text = cellText(value);
    return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  // A blank line would be no row at all.
  const linesOf = (rows: readonly (readonly unknown[])[]): string =>
    rows.map((cells) => `${cells.map(quoted).join(',') || (cells.length === 1 ? '""' : '')}\n`).join('');
  let header: string[] | undefined;
  return {
    batch(given, batchId) {
      const rows = given.map((row) => plainRow(row));
      const isFirst = !header;
      const names = (header ??= type?.fieldNames() ?? namesIn(rows));
      const known = new Set(names);
      const added = type ? [] : namesIn(rows).filter((name) => !known.has(name));
      if (added.length > 0) {
        throw new CommandError(
          EXIT.jobFailed,
          `Batch ${batchId} emits ${someNames(added)}, but the CSV header is written already and has only ${someNames(names)}. ` +
            'Give the job an outputStructType, or use --format jsonl.',
        );
      }
      checkCellCount(rows.length * names.length, batchId);
      const cells = rows.map((row) => names.map((name) => cellOf(row, name)));
      return linesOf(isFirst ? [names, ...cells] : cells);
    },
    empty: type ? linesOf([type.fieldNames()]) : '',
  };
}
