import { counted } from '../../../schema/show/phrases.js';
import type { Picture } from '../model.js';
import { ARROW } from '../signs.js';
import { drawAxis, drawBands, drawClocks, drawDelays } from './backdrop.js';
import { choose, type Choice } from './choose.js';
import { describe } from './describe.js';
import { acrossOf, MARGIN, type Frame } from './frame.js';
import { Layout, MAX_PITCH, MIN_PITCH, TEXT_LINE, type Band } from './layout.js';
import { drawLegend } from './legend.js';
import { outputOf } from './output-marks.js';
import { drawLabels, drawOthers, drawRows } from './row-marks.js';
import { drawSpans } from './span-marks.js';
import { fit, rect, tag, text, wrap } from './svg.js';
import type { Drawing, View } from './view.js';

const AXES = { eventTime: 'Event time', processingTime: 'Processing time', batches: 'State by key' };

/** Time runs from left to right, and batches from top to bottom. */
export function drawPicture(picture: Picture, view: View): Drawing {
  const choice = choose(picture, view);
  const across = acrossOf(view.axisOf ? choose(view.axisOf, view) : choice, view);
  const drawAt = (pitch: number): Drawing =>
    draw(choice, { ...across, picture, view, batches: choice.batches, pitch, used: new Set() });
  const lines = choice.parts.reduce((count, part) => count + part.lines.length, 0);
  if (view.height === undefined) return drawAt(lines > 40 ? MIN_PITCH : 22);
  const tight = drawAt(MIN_PITCH);
  const spare = view.height - tight.height - 4 * choice.batches.length * choice.parts.length;
  return spare > 0 ? drawAt(Math.min(MAX_PITCH, MIN_PITCH + Math.floor(spare / lines))) : tight;
}

function draw(choice: Choice, frame: Frame): Drawing {
  const { picture, view, width } = frame;
  const lastShown = view.future === 'hide' ? (view.step ?? Infinity) : Infinity;
  const description: string[] = [];
  let [body, y] = ['', 2];
  const layouts = choice.parts.map((part) => {
    const { method, operator, axis } = part.panel;
    const name = picture.panels.length > 1 ? `${method} #${operator}` : '';
    body += text('name', MARGIN, y + 12, name);
    const layout = new Layout(frame, part, y + (name ? 62 : 40));
    const day = layout.scale?.day;
    const heading = `${AXES[axis]}${day ? `, ${day} UTC` : ''}`;
    body +=
      text('head', MARGIN, layout.top - 27, fit(`${heading}${layout.scale ? ` ${ARROW}` : ''}`, width)) +
      drawPanel(layout, lastShown);
    description.push(`${name && `${name}. `}${heading}.`, ...describe(layout, lastShown));
    const { length } = picture.watermarks;
    y = layout.bottom + 26 + (part.panel.hasWatermark && length > 1 ? 14 * Math.min(length, 4) : 0);
    return layout;
  });

  const [legend, bottom] = drawLegend(frame, y);
  const note =
    layouts.length === 0
      ? 'There is no stateful operator to draw.'
      : choice.leftOut.length > 0
        ? `Left out: ${choice.leftOut.join(', ')}.`
        : '';
  const notes = note ? wrap(note, width) : [];
  body +=
    legend + notes.map((line, at) => text('faint', MARGIN, bottom + 10 + at * TEXT_LINE, line)).join('');
  if (note) description.push(note);

  const height = Math.ceil(bottom + 6 + notes.length * TEXT_LINE);
  const runs = counted(
    choice.batches.filter((batch) => batch !== picture.batches.at(-1)).length,
    'batch',
    'batches',
  );
  const attributes = {
    xmlns: 'http://www.w3.org/2000/svg',
    viewBox: `0 0 ${width} ${height}`,
    width,
    // An image may not hold controls.
    role: body.includes('tabindex="0"') ? 'group' : 'img',
    'aria-label': `A picture of ${runs}, with their rows, clocks and output. ${note}`.trim(),
  };
  const layoutOf = (id: number): Layout | undefined => layouts.find(({ part }) => part.panel.operator === id);
  return {
    svg: tag('svg', 'tws-picture', attributes, rect('paper', 0, 0, width, height) + body),
    width,
    height,
    description,
    locate(x, at) {
      const layout = layouts.find(({ bottom }) => at < bottom + 30) ?? layouts.at(-1);
      if (!layout) return undefined;
      const { batch } = layout.bands.find(({ bottom }) => at < bottom) ?? layout.bands.at(-1)!;
      const { operator, axis } = layout.part.panel;
      return { operator, axis, batch: batch.id, time: layout.scale?.timeAt(x) };
    },
    pointOf({ operator, batch, time }) {
      const layout = layoutOf(operator);
      const band = layout?.bands.find((each) => each.batch.id <= batch && batch <= each.last);
      return (
        band && {
          x: layout!.scale ? layout!.x(0, time ?? null) : frame.left + 14,
          y: (band.top + band.bottom) / 2,
        }
      );
    },
    timeStep: (operator) => layoutOf(operator)?.scale?.step,
  };
}

function drawPanel(layout: Layout, lastShown: number): string {
  const { bands, frame } = layout;
  const { view, width } = frame;
  // What is hidden is drawn and then dropped, so that the legend is the same at every step.
  const ofBands = (drawBand: (band: Band) => string): string =>
    bands
      .map(drawBand)
      .filter((_, at) => bands[at]!.batch.id <= lastShown)
      .join('');
  const [clockAreas, clockLines, clockLabels] = drawClocks(layout);
  const [spanAreas, spanLines] = drawSpans(layout);
  const [outputHeading, drawOutput] = outputOf(layout);
  const scenery = [
    drawBands(layout),
    clockAreas,
    spanAreas,
    drawAxis(layout),
    clockLines,
    drawDelays(layout),
    spanLines,
    outputHeading,
    ofBands(
      (band) => drawLabels(layout, band) + drawOthers(layout, band) + band.slots.map(drawOutput).join(''),
    ),
  ];
  const future = bands.find(({ batch }) => batch.id > view.step!);
  return (
    tag('g', '', { 'aria-hidden': 'true' }, scenery.join('')) +
    ofBands(({ slots }) => slots.map((slot) => drawRows(layout, slot)).join('')) +
    (future
      ? rect(`veil ${view.future ?? 'dim'}`, 0, future.top + 1, width, layout.bottom + 2 - future.top)
      : '') +
    clockLabels
  );
}
