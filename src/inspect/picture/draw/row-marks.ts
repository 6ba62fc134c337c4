// The rows that came in, and those that went out.
import { counted } from '../../../schema/show/phrases.js';
import type { RowMark } from '../model.js';
import { cellsText } from '../value-text.js';
import { markText, totalsText } from './describe.js';
import { columnsOf, labelOf, MARGIN } from './frame.js';
import { glyph, rowGlyph } from './glyphs.js';
import { moreText, TEXT_LINE, type Band, type Layout, type Slot } from './layout.js';
import { CHAR, fit, path, tag, text, title, widthOf } from './svg.js';

export function drawLabels(layout: Layout, { slots }: Band): string {
  const { labels, left } = layout.frame;
  return slots
    .map(({ line, y }) => {
      const label = labelOf(layout.part.panel, line);
      const shown = fit(label, left - labels - 8);
      return text(`mono key ${layout.toneOf(line.key)}`, labels, y, shown, shown === label ? '' : label);
    })
    .join('');
}

export function drawRows(layout: Layout, slot: Slot): string {
  const { frame, part, scale } = layout;
  const { line, marks } = slot;
  const { picture, view, used } = frame;
  const drawMark = (mark: RowMark, x: number, y: number): string => {
    const { place, fate, time } = mark;
    const source = place ? picture.sources.indexOf(place.source) : 0;
    const tip = `${labelOf(part.panel, line)}: ${markText(mark, scale?.day)}`;
    const classes = `row ${layout.toneOf(line.key)}`;
    const shape = rowGlyph(source, fate, x, y);
    used.add(fate ? `${fate} row` : place?.source ? `source ${source}` : 'row');
    if (!place) return tag('g', classes, {}, title(tip) + shape);
    const isSelected = (['source', 'batch', 'index'] as const).every(
      (name) => view.selected?.[name] === place[name],
    );
    const attributes = {
      'data-source': place.source,
      'data-batch': place.batch,
      'data-index': place.index,
      'data-operator': part.panel.operator,
      'data-time': time === null ? undefined : `${time}`,
      tabindex: 0,
      role: 'button',
      'aria-label': `Batch ${place.batch}, ${tip}`,
    };
    return tag(
      'g',
      isSelected ? `${classes} selected` : classes,
      attributes,
      title(tip) + glyph('ring', x, y) + shape,
    );
  };

  const more = line.rows - marks.length;
  const unseen = part.panel.sharesRows
    ? marks.length === 0 && more > 0 && 'rows'
    : more > 0 && (marks.length > 0 ? `+${more}` : counted(more, 'row'));
  const note = [unseen, line.state].filter(Boolean).join('  ');
  const xs = marks.length > 0 ? marks.map(({ x }) => x) : [scale ? frame.left - 6 : layout.x(line.key, 0)];
  const after = Math.max(...xs) + 10;
  const fitsAfter = !scale || after + widthOf(note) < frame.right;
  const shown = fit(note, frame.right - (fitsAfter ? after : frame.left));
  return (
    text(
      `mono note${fitsAfter ? '' : ' end'}`,
      fitsAfter ? after : Math.min(...xs) - 10,
      slot.y,
      shown,
      line.state,
    ) + marks.map(({ mark, x, y }) => drawMark(mark, x, y)).join('')
  );
}

/** A tick for each row of the keys that have no line. */
export function drawOthers(layout: Layout, { batch, othersY: y }: Band): string {
  const { frame, part, scale } = layout;
  const rest = part.others.get(batch.id);
  if (!rest) return '';
  const marks = scale ? rest.lines.flatMap((line) => line.marks) : [];
  const ticks = (isLate: boolean, shape: string): string => {
    const xs = new Set(
      marks
        .filter(({ fate }) => (fate === 'late') === isLate)
        .map(({ time }) => Math.round(layout.x(0, time) / 2) * 2),
    );
    if (xs.size === 0) return '';
    frame.used.add(isLate ? 'other late' : 'other');
    return path(isLate ? 'other-late' : 'other', Array.from(xs, (x) => `M${x} ${y}${shape}`).join(''));
  };
  const totals = totalsText(rest, part.panel);
  const x = frame.hasTable ? frame.right + 22 : marks.length > 0 ? undefined : frame.left + 4;
  return (
    text('faint', frame.labels, y, 'others', totals) +
    ticks(false, 'm0-4v8') +
    ticks(true, 'm-3-3 6 6m0-6-6 6') +
    (x ? text('faint note', x, y, fit(totals, (frame.width - x) * 1.1)) : '')
  );
}

/** The columns of the table of emitted rows that have room, each with its place and width. */
function tableOf({ frame, part }: Layout): [name: string, x: number, width: number][] {
  let x = frame.right + 22;
  return [...columnsOf(part)].flatMap(([name, wanted]) => {
    const [from, width] = [x, Math.min(wanted, frame.width - MARGIN - x)];
    x += wanted + 12;
    return width >= Math.min(wanted, 3 * CHAR) ? [[name, from, width] as [string, number, number]] : [];
  });
}

export function drawOutput(layout: Layout, slots: readonly Slot[]): string {
  const { frame, top } = layout;
  const { hasTable, left, right } = frame;
  const table = hasTable ? tableOf(layout) : [];
  let svg = table.map(([name, x, width]) => text('mono faint', x, top - 10, fit(name, width))).join('');
  if (table.length > 0) svg += text('head', right + 22, top - 27, 'Emitted');
  for (const { line, y, marks, beneath, beneathY } of slots) {
    if (line.emitted === 0) continue;
    frame.used.add('emit');
    let inner = '';
    if (hasTable) {
      const cause =
        line.due === undefined ? Math.max(left, ...marks.map(({ x }) => x)) : layout.x(line.key, line.due);
      const from = Math.min(right, cause + 9 + (line.state ? widthOf(line.state) + 6 : 0));
      inner = path('leader', `M${from} ${y}H${right + 6}`) + glyph('emit', right + 11, y);
      line.output.forEach((cells, at) => {
        const values = new Map(cells);
        const row = table.map(([name, x, width]) =>
          text('mono', x, y + at * TEXT_LINE, fit(values.get(name) ?? '', width)),
        );
        inner += tag('g', '', {}, title(cellsText(cells)) + row.join(''));
      });
      if (line.emitted > line.output.length)
        inner += text('mono faint', right + 22, y + line.output.length * TEXT_LINE, moreText(line));
    } else {
      inner = glyph('emit', left + 10, beneathY);
      beneath.forEach((each, at) => (inner += text('mono halo', left + 20, beneathY + at * TEXT_LINE, each)));
    }
    svg += tag('g', `out ${layout.toneOf(line.key)}`, {}, inner);
  }
  return svg;
}
