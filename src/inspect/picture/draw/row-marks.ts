import type { RowMark } from '../model.js';
import { markText, totalsText } from './describe.js';
import { labelOf } from './frame.js';
import { glyph, rowGlyph } from './glyphs.js';
import type { Band, Layout, Slot } from './layout.js';
import { fit, fitKey, path, rect, tag, text, title, widthOf } from './svg.js';

export function drawLabels(layout: Layout, { slots }: Band): string {
  const { labels, left } = layout.frame;
  return slots
    .map(({ line, y }) => {
      const label = labelOf(layout.part.panel, line);
      const shown = fitKey(label, left - labels - 8);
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

  return drawNotes(layout, slot) + marks.map(({ mark, x, y }) => drawMark(mark, x, y)).join('');
}

/** The words beside a line's marks: that rows were late, how many there are if not all can be seen, and the state. */
function drawNotes(layout: Layout, { line, marks, y, isCrowded }: Slot): string {
  const { frame, part, scale } = layout;
  const { left, right } = frame;
  const xs = marks.length > 0 ? marks.map(({ x }) => x) : [scale ? left - 6 : layout.x(line.key, 0)];
  const [before, after] = [Math.min(...xs) - 11, Math.max(...xs) + 11];
  // Where windows overlap, the count of rows is not known.
  const count = part.panel.sharesRows
    ? (isCrowded || (marks.length === 0 && line.rows > 0)) && 'more rows'
    : (isCrowded || line.rows > marks.length) && totalsText({ ...line, emitted: 0 }, part.panel);
  const note = [count, line.state].filter(Boolean).join(', ');
  const isAfter = after + widthOf(note) < right || right - after > before - left;
  const shown = fit(note, isAfter ? right - after : before - left);

  const late = marks.filter(({ mark }) => mark.fate === 'late').map(({ x }) => x);
  let alarm = '';
  if (isAfter && Math.min(...late) === Math.min(...xs) && before - 26 > left)
    alarm = text('alarm end', before, y, 'late');
  else if (!note && Math.max(...late) === Math.max(...xs) && after + 26 < right)
    alarm = text('alarm', after, y, 'late');
  if (!note) return alarm;
  const x = isAfter ? after : before - widthOf(shown);
  return (
    alarm +
    rect('chip', x - 2, y - 7, widthOf(shown) + 4, 14) +
    text('mono faint', x, y, shown, shown === note ? '' : note)
  );
}

/** A tick for each row of the keys that have no line. */
export function drawOthers(layout: Layout, { batch, last, othersY: y }: Band): string {
  const { frame, part } = layout;
  const rest = part.others.get(batch.id);
  if (!rest) return '';
  const marks = rest.ticks;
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
  const totals = totalsText(rest, part.panel, last > batch.id);
  const x =
    frame.width - frame.right > 150 ? frame.right + 22 : marks.length > 0 ? undefined : frame.left + 24;
  return (
    text('faint', frame.labels, y, 'others', totals) +
    ticks(false, 'm0-4v8') +
    ticks(true, 'm-3-3 6 6m0-6-6 6') +
    (x ? text('faint halo', x, y, fit(totals, frame.width - x)) : '')
  );
}
