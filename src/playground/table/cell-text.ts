import { asText, jsonText } from '../../schema/show/json-text.js';
import { formatIso } from '../../time/iso.js';
import type { Cells } from './table.js';

export const isoText = (epochMs: number): string => `${formatIso(epochMs)}Z`;

/** Text that the command's readers take back as the same values. */
export function cellsOf(row: object): Cells {
  const textOf = (value: unknown): string | null =>
    value == null
      ? null
      : Object.is(value, -0)
        ? '-0.0'
        : (asText(value, isoText) ?? jsonText(value, isoText));
  return Object.fromEntries(Object.entries(row).map(([column, value]) => [column, textOf(value)]));
}

const TIME_IN_TEXT = /\d{4}-\d\d-\d\dT[\d:.]+(?:Z|[+-]\d\d:\d\d)|\b\d{12,13}\b/g;

/**
 * The cell that gives a row another event time. Where a step works the time out, as from a JSON message, it is looked
 * for in the text. Undefined if it is nowhere to be seen.
 */
export function retimed(
  cells: Cells,
  timeColumn: string | undefined,
  from: number,
  to: number,
): Cells | undefined {
  if (timeColumn !== undefined) return { [timeColumn]: isoText(to) };
  const replace = (text: string): string =>
    Number(text) === from ? String(to) : Date.parse(text) === from ? isoText(to) : text;
  for (const [column, text] of Object.entries(cells)) {
    const changed = text?.replace(TIME_IN_TEXT, replace) ?? null;
    if (changed !== text) return { [column]: changed };
  }
  return undefined;
}
