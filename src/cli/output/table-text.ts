import { TwsError } from '../../support/tws-error.js';
import { cellText } from '../../schema/show/cell-text.js';
import { codecFor } from '../../schema/codecs/codec-for.js';
import { Mismatch } from '../../schema/codecs/codec.js';
import type { AnyType } from '../../schema/types/data-type.js';
import { inferColumnType } from '../../schema/types/infer-schema.js';
import { gridLayout } from '../../schema/show/table-layout.js';
import { escapeControls } from '../../schema/types/type-text.js';
import { withBigInt } from '../../schema/types/with-big-int.js';
import { formatIso } from '../../time/iso.js';
import { usageError } from '../command-error.js';
import { jsonText } from '../../schema/show/json-text.js';

const CONTROL = /\p{Cc}/u;
const MAX_TABLE_LENGTH = 100_000_000;

/** The cells of a column of plain values, as Spark's `show()` prints them. Without a type, it is inferred. */
export function columnText(values: readonly unknown[], type?: AnyType): string[] {
  try {
    const shown = withBigInt(type ?? inferColumnType('', values)) as AnyType;
    const codec = codecFor(shown);
    return values.map((value) => (value == null ? 'NULL' : cellText(shown, codec.encode(value))));
  } catch (error) {
    if (!(error instanceof TwsError || error instanceof Mismatch)) throw error;
    // What has no Spark type, such as [1, 'a'], is still worth showing.
    if (values.length === 1) return [jsonText(values[0], formatIso)];
    return values.flatMap((value) => columnText([value]));
  }
}

/** Spark's table with whole cells. Text from a file must not reach the terminal as a command. */
export function tableText(names: readonly string[], columns: readonly (readonly string[])[]): string {
  const safe = (text: string): string =>
    !CONTROL.test(text)
      ? text
      : escapeControls(text).replace(
          /\p{Cc}/gu,
          (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`,
        );
  const rows = (columns[0] ?? []).map((_, row) => columns.map((column) => safe(column[row]!)));
  // One long cell pads every row.
  const width = columns.reduce(
    (sum, cells) => sum + cells.reduce((most, cell) => Math.max(most, cell.length), 0),
    0,
  );
  if (width * rows.length > MAX_TABLE_LENGTH)
    throw usageError(
      'A table would take more than 100,000,000 characters. For run, give --format jsonl or a smaller --batch-size.',
    );
  return gridLayout(names.map(safe), rows, false);
}
