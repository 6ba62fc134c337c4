// What the panels of a drawing share from left to right: labels, the plot, and the emitted rows.
import { NO_KEY, type Axis, type Batch, type Line, type Panel, type Picture } from '../model.js';
import { DASH } from '../signs.js';
import type { Choice, Part } from './choose.js';
import { CHAR, widthOf } from './svg.js';
import { isDateLike } from './time-labels.js';
import { TimeScale } from './time-scale.js';
import type { View } from './view.js';

export const MARGIN = 8;
const [NO_TIME, MAX_CELL] = [52, 24 * CHAR];

export interface Frame extends Across {
  readonly picture: Picture;
  readonly view: View;
  readonly batches: Batch[];
  /** The height of a line. */
  readonly pitch: number;
  /** The names of what has been drawn, for the legend. */
  readonly used: Set<string>;
}

export interface Across {
  readonly width: number;
  /** Where the labels of keys start, and where the plot does. */
  readonly labels: number;
  readonly left: number;
  /** Emitted rows stand in a table to the right of the plot. Without room for one, they are only counted. */
  readonly right: number;
  readonly hasTable: boolean;
  readonly scales: Partial<Record<Axis, TimeScale>>;
}

export function acrossOf({ batches, parts }: Choice, view: View): Across {
  const width = Math.max(300, Math.floor(view.width) || 0);
  const labels = MARGIN + Math.max(36, widthOf(`${batches.at(-1)!.id}`) + 10);
  const labelWidths = parts.flatMap(({ panel, lines, others }) => [
    ...lines.map((line) => widthOf(labelOf(panel, line))),
    others.size > 0 ? widthOf('others') : 0,
  ]);
  const left = labels + Math.min(width / 6, Math.max(3 * CHAR, ...labelWidths)) + 10;
  const table = Math.max(
    0,
    ...parts.map((part) => [...columnsOf(part).values()].reduce((sum, own) => sum + own + 12, 0)),
  );
  const hasTable = width >= 520 || table < 70;
  const isSilent = parts.every(
    ({ lines, others }) => others.size === 0 && lines.every(({ emitted }) => emitted === 0),
  );
  const least = width >= 520 && parts.some(({ others }) => others.size > 0) ? 225 : 24;
  const right =
    width - MARGIN - (isSilent ? 0 : Math.min(width * 0.36, Math.max(hasTable ? table : 0, least) + 18));

  const scales: Frame['scales'] = {};
  for (const axis of ['eventTime', 'processingTime'] as const) {
    const times = parts.filter(({ panel }) => panel.axis === axis).flatMap((part) => timesOf(part, batches));
    const known = times.filter((time) => time !== null);
    if (parts.some(({ panel }) => panel.axis === axis))
      scales[axis] = new TimeScale(known, left + (known.length < times.length ? NO_TIME : 0), right);
  }
  return { width, labels, left, right, hasTable, scales };
}

export function labelOf({ keys }: Panel, { key }: Line): string {
  return key === NO_KEY ? DASH : keys[key]!;
}

/** The columns of the emitted rows, with their widths. */
export function columnsOf({ lines }: Part): Map<string, number> {
  const columns = new Map<string, number>();
  for (const [name, cell] of lines.flatMap(({ output }) => output.flat()))
    columns.set(name, Math.min(MAX_CELL, Math.max(columns.get(name) ?? widthOf(name), widthOf(cell))));
  return columns;
}

function timesOf({ panel, lines, spans, others }: Part, batches: readonly Batch[]): (number | null)[] {
  const times = [
    ...[...lines.flatMap(({ marks }) => marks), ...[...others.values()].flatMap(({ ticks }) => ticks)].map(
      ({ time }) => time,
    ),
    ...spans.flatMap(({ time, start = time }) => [time, start]),
  ];
  const clocks = batches.flatMap(({ processingTime, watermark, lateWatermark, ownWatermarks }) =>
    panel.axis === 'processingTime'
      ? processingTime
      : panel.hasWatermark
        ? [watermark, lateWatermark, ...ownWatermarks]
        : [],
  );
  // The 0 that a clock starts at says nothing beside real dates.
  const hasDates = [...times, ...clocks].some((time) => isDateLike(time!));
  return [...times, ...clocks.filter((time) => time !== 0 || !hasDates)];
}
