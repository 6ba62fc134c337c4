import { showValue } from '../../support/show-value.js';
import { isObject, isPlainObject } from '../../support/value-kinds.js';
import { gridLayout } from './table-layout.js';
import { toSource } from './to-source.js';

const MAX_ROWS = 30;
const MAX_CELL = 100;

/** A table for a failure's text. Unlike showString it takes any value, and tells 1 from '1' and null from absent. */
export function valueTable(rows: readonly unknown[]): string {
  const shown = rows
    .slice(0, MAX_ROWS)
    .map((row) => new Map(isPlainObject(row) ? Object.entries(row) : [['row', row]]));
  const header = [...new Set(shown.flatMap((row) => [...row.keys()]))];
  const cells = shown.map((row) => header.map((name) => (row.has(name) ? cellText(row.get(name)) : '')));
  return (
    gridLayout(header, cells, false).trimEnd() +
    (rows.length > MAX_ROWS ? `\nand ${rows.length - MAX_ROWS} more` : '')
  );
}

export function cellText(value: unknown): string {
  if (isObject(value) && typeof value.asymmetricMatch === 'function') {
    const matcher = value as { toAsymmetricMatcher?: () => string; sample?: unknown; toString(): string };
    return (
      matcher.toAsymmetricMatcher?.() ??
      `${matcher.toString()}${matcher.sample === undefined ? '' : ` ${showValue(matcher.sample)}`}`
    );
  }
  const text = toSource(value);
  return text.length > MAX_CELL ? `${text.slice(0, MAX_CELL - 3)}...` : text;
}
