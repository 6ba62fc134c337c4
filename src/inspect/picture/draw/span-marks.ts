import { spanText } from './describe.js';
import { glyph } from './glyphs.js';
import type { Layout } from './layout.js';
import { path, tag, title } from './svg.js';

/** Each span runs across to its time, from the row or the timer that began it, and then down to where it ended. */
export function drawSpans(layout: Layout): [areas: string, lines: string] {
  const { part, frame, scale, slots } = layout;
  const { panel } = part;
  const taken: { x: number; bottom: number }[] = [];
  let areas = '';
  const lines = part.spans.map((span) => {
    const { kind, key, time, start } = span;
    const [from, to] = [span.from, span.to].map((index) => slots.get(panel.lines[index!]!));
    const last = to ?? (from ? undefined : slots.get(part.waiting.get(key)!));
    const [top, bottom] = [from?.y ?? layout.top, last?.y ?? layout.bottom - 6];
    const due = layout.x(key, time);
    let x = due;
    // Spans of one time stand side by side.
    while (x < due + 12 && taken.some((other) => Math.abs(other.x - x) < 1 && other.bottom > top)) x += 3;
    taken.push({ x, bottom });

    let d = `M${x} ${top}V${bottom}`;
    let ends = '';
    if (start !== undefined) {
      areas += `M${scale!.x(start)} ${top}H${due}V${bottom}H${scale!.x(start)}z`;
      if (from) d = `M${scale!.x(start)} ${top - 4}v8m0-4H${x}V${bottom}`;
    } else if (from && scale) {
      const causes =
        from.line.due === undefined ? from.marks.map((mark) => mark.x) : [scale.x(from.line.due)];
      const [cause] = causes.sort((a, b) => Math.abs(a - x) - Math.abs(b - x));
      if (cause === undefined) ends = glyph('set', x, top);
      else d = `M${cause} ${top}H${x}V${bottom}`;
    }
    const end = to ? (span.cameDue ? 'due' : 'cut') : 'pending';
    frame.used.add(kind).add(`${kind} ${end}`);
    const classes = `span ${kind} ${layout.toneOf(key)}${end === 'cut' ? ' undone' : ''}`;
    const tip = title(`${panel.keys[key]}: ${spanText(span, end, scale?.day)}`);
    return tag('g', classes, {}, tip + path('wait', d) + ends + glyph(end, x, bottom));
  });
  // As one shape, so that windows which overlap are no darker.
  const area = areas && path('window-area', areas);
  // The latest go underneath, since they often start across the end of an earlier one.
  return [area, lines.reverse().join('')];
}
