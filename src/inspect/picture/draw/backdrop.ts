// The bands, the axis and the clocks: all that lies behind the marks.
import type { Batch } from '../model.js';
import { DASH } from '../signs.js';
import { MARGIN } from './frame.js';
import type { Layout } from './layout.js';
import { fit, fitKey, path, rect, tag, text, widthOf } from './svg.js';
import { timeLabel } from './time-labels.js';

export function drawBands({ bands, frame }: Layout): string {
  const { width, view, picture, labels } = frame;
  return bands
    .map(({ batch, last, top, bottom, slots }) => {
      const isStep = view.step! >= batch.id && view.step! <= last;
      const box = {
        x: MARGIN / 2,
        y: top,
        width: width - MARGIN,
        height: bottom - top,
        'data-band': batch.id,
      };
      const label = (y: number, content: string): string =>
        text(`end ${isStep ? 'now' : 'faint'}`, labels - 10, y, content);
      return (
        tag('rect', isStep ? 'band step' : 'band', box) +
        path('rule', `M${MARGIN} ${top}H${width - MARGIN}`) +
        (last > batch.id
          ? label(top + 9, `${batch.id}`) + label(top + 23, `${DASH}${last}`)
          : label(
              slots[0]?.y ?? (top + bottom) / 2,
              batch === picture.batches.at(-1) ? 'next' : `${batch.id}`,
            ))
      );
    })
    .join('');
}

export function drawAxis(layout: Layout): string {
  const { frame, part, scale, top, bottom } = layout;
  const { left, right, labels, used } = frame;
  const y = top - 10;
  let svg = text('faint end', labels - 6, y, 'batch') + text('faint', labels, y, 'key');
  if (!scale) {
    for (const key of part.keys) {
      const label = part.panel.keys[key]!;
      svg += text(
        `mono key ${layout.toneOf(key)}`,
        layout.x(key, 0) - 5,
        y,
        fitKey(label, layout.columnWidth - 10),
        label,
      );
    }
    return svg;
  }
  const taken: [from: number, to: number][] = [[0, labels + 24]];
  const label = (x: number, content: string): string => {
    const half = widthOf(content) * 0.54;
    const middle = Math.max(left - 5 + half, Math.min(x, right + 4 - half));
    if (taken.some(([from, to]) => middle + half > from && middle - half < to)) return '';
    taken.push([middle - half - 3, middle + half + 3]);
    return text('faint middle', middle, y, content);
  };
  if (part.lines.some(({ marks }) => marks.some(({ time }) => time === null)))
    svg += label(layout.x(0, null), 'no time') + path('rule', `M${scale.left} ${top}V${bottom}`);
  for (const [time, content] of scale.ticks())
    svg += path('grid', `M${scale.x(time)} ${top - 3}V${bottom}`) + label(scale.x(time), content);
  for (const x of scale.breaks) {
    used.add('break');
    svg +=
      rect('paper', x - 3, top, 6, bottom - top) + path('break', `M${x - 3} ${top}V${bottom}m6 0V${top}`);
  }
  return svg;
}

/** The staircases. What lies left of one is in its past. */
export function drawClocks({
  frame,
  part,
  scale,
  bands,
  top,
}: Layout): [areas: string, lines: string, labels: string] {
  const { panel } = part;
  const { picture, used, right } = frame;
  let [areas, lines, labels] = ['', '', ''];
  if (!scale) return [areas, lines, labels];
  const stairs = (name: string, timeOf: (batch: Batch) => number): void => {
    const steps = bands.map((band) => `H${scale.x(timeOf(band.batch))}V${band.bottom}`);
    if (name !== 'own')
      areas += path(`${name}-area`, `M${scale.left} ${top}${steps.join('')}H${scale.left}z`);
    // A clock that is off the scale, as one at 0 is, comes in from the edge.
    const first = bands.findIndex(({ batch }) => scale.x(timeOf(batch)) > scale.left);
    if (first < 0) return;
    const x = first > 0 ? scale.left : scale.x(timeOf(bands[0]!.batch));
    lines += path(`${name}-line`, `M${x} ${bands[first]!.top}${steps.slice(first).join('')}`);
    used.add(name);
  };
  // The clocks are spelt out under the batch that the reader has stepped to, or else at the end.
  const { batch: last, bottom } =
    bands.findLast(({ batch }) => batch.id <= frame.view.step!) ?? bands.at(-1)!;
  let y = bottom + 9;
  const name = (content: string, time: number): void => {
    const label = fit(
      `${content} ${time === 0 && scale.day ? 'has not moved' : timeLabel(time, scale.day)}`,
      right - MARGIN,
    );
    const half = widthOf(label) * 0.52;
    labels += text(
      'clock middle halo',
      Math.max(MARGIN + half, Math.min(scale.x(time), right - half)),
      y,
      label,
    );
    y += 14;
  };

  if (panel.axis === 'processingTime') {
    stairs('processing', (batch) => batch.processingTime);
    name('clock', last.processingTime);
  } else if (panel.hasWatermark) {
    if (panel.dropsLateRows) stairs('late', (batch) => batch.lateWatermark);
    name('watermark', last.watermark);
    if (picture.watermarks.length > 1)
      picture.watermarks.slice(0, 4).forEach(({ source }, at) => {
        stairs('own', (batch) => batch.ownWatermarks[at]!);
        name(`${source} alone:`, last.ownWatermarks[at]!);
      });
    stairs('watermark', (batch) => batch.watermark);
  }
  return [areas, lines, labels];
}

/** A line from each row that moved a watermark to the step that it made. */
export function drawDelays({ frame, part, scale, bands }: Layout): string {
  const { picture, used } = frame;
  if (!part.panel.hasWatermark) return '';
  return bands
    .flatMap(({ batch, slots, bottom }, at) =>
      picture.watermarks.map(({ delayMs, source }, step) => {
        const to = bands[at + 1]?.batch.ownWatermarks[step] ?? 0;
        const row = slots
          .flatMap(({ marks }) => marks)
          .find(({ mark }) => mark.time === to + delayMs && source.includes(mark.place?.source ?? ''));
        if (!row || to <= batch.ownWatermarks[step]! || delayMs === 0) return '';
        used.add('delay');
        return path('delay', `M${row.x} ${row.y}L${scale!.x(to)} ${bottom}`);
      }),
    )
    .join('');
}
