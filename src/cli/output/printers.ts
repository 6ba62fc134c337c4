import { stringify } from 'csv-stringify/sync';
import { listNames } from '../../support/show-value.js';
import type { StructType } from '../../schema/types/data-type.js';
import { formatIso } from '../../time/iso.js';
import { CommandError, EXIT } from '../command-error.js';
import type { Format } from '../options.js';
import type { TimeZone } from '../../ingest/time-zone.js';
import { asText, jsonText } from './json-text.js';
import { plainRow, type PlainRow } from './plain-value.js';
import { columnText, tableText } from './table-text.js';

export interface Printer {
  /** The text for a batch that has rows. */
  batch(rows: readonly unknown[], batchId: number): string;
  /** The text of a run without output. */
  readonly empty: string;
}

export function createPrinter(format: Format, type: StructType | undefined, zone: TimeZone): Printer {
  if (format === 'table') return tablePrinter(type, zone);
  if (format === 'csv') return csvPrinter(type, zone);
  const inUtc = (epochMs: number): string => `${formatIso(epochMs)}Z`;
  return { batch: (rows) => rows.map((row) => `${jsonText(plainRow(row), inUtc)}\n`).join(''), empty: '' };
}

const namesIn = (rows: readonly PlainRow[]): string[] => [
  ...new Set(rows.flatMap((row) => Object.keys(row))),
];
const cellOf = (row: PlainRow, name: string): unknown => (Object.hasOwn(row, name) ? row[name] : null);

const RULE = '-'.repeat(43);

/** As Spark's console sink prints. */
function tablePrinter(type: StructType | undefined, zone: TimeZone): Printer {
  return {
    batch(given, batchId) {
      const rows = given.map((row) => plainRow(row, (epochMs) => zone.toWall(epochMs)));
      const names = type?.fieldNames() ?? namesIn(rows);
      const columns = names.map((name, index) =>
        columnText(
          rows.map((row) => cellOf(row, name)),
          type?.fields[index]!.dataType,
        ),
      );
      return `${RULE}\nBatch: ${batchId}\n${RULE}\n${tableText(names, columns)}\n`;
    },
    empty: '',
  };
}

const FORMULA = /^(\s*[-=+@\uFF0B\uFF0D\uFF1D\uFF20]|[\t\r])/;
// A decimal is a string too, and a spreadsheet takes it for the number that it is.
const NEGATIVE_NUMBER = /^-\d+(\.\d+)?$/;

function csvPrinter(type: StructType | undefined, zone: TimeZone): Printer {
  const formatTime = (epochMs: number): string => zone.format(epochMs);
  const cellText = (value: unknown): string => {
    if (typeof value === 'string')
      return FORMULA.test(value) && !NEGATIVE_NUMBER.test(value) ? `'${value}` : value;
    const text = value === null ? '' : (asText(value, formatTime) ?? jsonText(value, formatTime));
    // Base64 can start with a plus.
    return text.startsWith('+') ? `'${text}` : text;
  };
  const linesOf = (rows: readonly (readonly unknown[])[]): string =>
    stringify(
      rows.map((cells) => cells.map(cellText)),
      // Where the delimiter is a semicolon or a tab, a spreadsheet would start a cell, or a formula, after one.
      { quoted_match: /^\s|\s$|[;\t\r]/, quoted_empty: rows[0]?.length === 1 || undefined },
    );
  let header: string[] | undefined;
  return {
    batch(given, batchId) {
      const rows = given.map((row) => plainRow(row));
      const isFirst = !header;
      const names = (header ??= type?.fieldNames() ?? namesIn(rows));
      const added = type ? [] : namesIn(rows).filter((name) => !names.includes(name));
      if (added.length > 0) {
        throw new CommandError(
          EXIT.jobFailed,
          `Batch ${batchId} emits ${listNames(added)}, but the CSV header is written already and has only ${listNames(names)}. ` +
            'Give the job an outputStructType, or use --format jsonl.',
        );
      }
      const cells = rows.map((row) => names.map((name) => cellOf(row, name)));
      return linesOf(isFirst ? [names, ...cells] : cells);
    },
    empty: type ? linesOf([type.fieldNames()]) : '',
  };
}
