import { counted } from '../../../schema/show/phrases.js';
import { ELLIPSIS } from '../signs.js';
import { cellsText } from '../value-text.js';
import { columnsOf, MARGIN } from './frame.js';
import { glyph } from './glyphs.js';
import { TEXT_LINE, type Layout, type Slot } from './layout.js';
import { CHAR, fit, path, tag, text, title } from './svg.js';

type Column = [name: string, x: number, width: number];

/** The heading of the emitted rows, and a way to draw those of a line, with a leader from what caused them. */
export function outputOf(layout: Layout): [heading: string, draw: (slot: Slot) => string] {
  const { frame, part, top } = layout;
  const { hasTable, left, right, width: edge } = frame;
  const start = right + 22;
  const table = hasTable ? tableOf(layout, start) : [];
  const heading = part.lines.some(({ emitted }) => emitted > 0)
    ? text('head', Math.min(start, edge - MARGIN - 54), top - 27, 'Emitted') +
      (hasTable ? '' : text('mono faint', start - 6, top - 10, 'rows')) +
      table.map(([name, x, width]) => text('mono faint', x, top - 10, fit(name, width))).join('')
    : '';

  const draw = ({ line, y, marks }: Slot): string => {
    const { key, due, emitted, output } = line;
    if (emitted === 0) return '';
    frame.used.add('emit');
    const cause = due === undefined ? Math.max(left - 9, ...marks.map(({ x }) => x)) : layout.x(key, due);
    let svg =
      path('leader', `M${Math.min(right, cause + 9)} ${y}H${right + 6}`) + glyph('emit', right + 11, y);
    if (hasTable) {
      output.forEach((cells, at) => {
        const values = new Map(cells);
        const row = table.map(([name, x, width]) =>
          text('mono', x, y + at * TEXT_LINE, fit(values.get(name) ?? '', width)),
        );
        svg += tag('g', '', {}, title(cellsText(cells)) + row.join(''));
      });
      const more = output.length > 0 ? `${emitted - output.length} more` : counted(emitted, 'row');
      if (emitted > output.length) svg += text('mono faint', start, y + output.length * TEXT_LINE, more);
    } else svg += text('mono', start, y, `${emitted}`, output.map(cellsText).join('\n'));
    return tag('g', `out ${layout.toneOf(key)}`, {}, svg);
  };
  return [heading, draw];
}

/** The columns that have room. A last one, named by an ellipsis, stands for any others. */
function tableOf({ frame, part }: Layout, start: number): Column[] {
  const table: Column[] = [];
  let x = start;
  for (const [name, wanted] of columnsOf(part)) {
    const width = Math.min(wanted, frame.width - MARGIN - x);
    if (width < Math.min(wanted, 3 * CHAR))
      return [...table, [ELLIPSIS, Math.min(x, frame.width - CHAR), CHAR]];
    table.push([name, x, width]);
    x += wanted + 12;
  }
  return table;
}
