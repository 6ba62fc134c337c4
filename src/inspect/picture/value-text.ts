// Values as a picture shows them: without quotes, and short.
import { Row } from '../../schema/rows/row.js';
import { showValue } from '../../support/show-value.js';
import { isArray, isDate, isPlainObject } from '../../support/value-kinds.js';
import type { Cells } from './model.js';
import { DASH, ELLIPSIS } from './signs.js';

const MAX_COLUMNS = 8;
const MAX_TEXT = 120;

/** The day and the time of day in UTC, without seconds that are zero. */
export function dayAndTime(ms: number): [day: string, time: string] {
  const [day, time] = new Date(ms).toISOString().split('T');
  return [day!, time!.replace(/(:00)?\.000Z|Z/, '')];
}

/** A date on the same day as the time `near` is given without that day. */
export function valueText(value: unknown, near = 0): string {
  if (typeof value === 'string' && value.trim()) return showValue(value).slice(1, -1);
  if (typeof value === 'number') return String(value).replace(/^(-?[1-9]\d*\.\d{3})\d{4,}$/, `$1${ELLIPSIS}`);
  if (isPlainObject(value) && isDate(value.start) && isDate(value.end) && Object.keys(value).length === 2)
    return `${valueText(value.start, near)}${DASH}${valueText(value.end, value.start.getTime())}`;
  if (!isDate(value) || Number.isNaN(value.getTime())) return cut(showValue(value));
  const [day, time] = dayAndTime(value.getTime());
  return Math.floor(near / 864e5) === Math.floor(value.getTime() / 864e5) ? time : `${day} ${time}`;
}

export function keyLabel(key: unknown): string {
  return isArray(key) ? cut(key.map((part) => valueText(part)).join(', ')) || 'all' : valueText(key);
}

export function cellsOf(row: unknown, near?: number): Cells {
  const fields = row instanceof Row && row.fieldNames() ? row.asDict() : row;
  return (isPlainObject(fields) ? Object.entries(fields) : [['', fields] as const])
    .slice(0, MAX_COLUMNS)
    .map(([name, value]) => [cut(name), valueText(value, near)]);
}

export function cellsText(cells: Cells): string {
  return cut(cells.map(([name, text]) => (name ? `${name}: ${text}` : text)).join(', '));
}

function cut(text: string): string {
  return text.length > MAX_TEXT ? `${text.slice(0, MAX_TEXT)}${ELLIPSIS}` : text;
}
