// Where things go in one panel. Each batch is a band, and each line has a slot in its band.
import { NO_KEY, type Batch, type Line, type RowMark } from '../model.js';
import type { Part } from './choose.js';
import type { Frame } from './frame.js';
import type { TimeScale } from './time-scale.js';

export const TEXT_LINE = 15;
export const [MIN_PITCH, MAX_PITCH] = [16, 30];
const [MARK, MAX_LEVELS, MIN_QUIET] = [12, 3, 4];

export interface Slot {
  readonly line: Line;
  readonly y: number;
  readonly marks: { mark: RowMark; x: number; y: number }[];

  /** Whether some of its marks cover others. */
  readonly isCrowded: boolean;
}

export interface Band {
  readonly batch: Batch;
  /** The id of its last batch. A long run of batches that look alike, and have no lines, is one band. */
  readonly last: number;
  readonly top: number;
  readonly bottom: number;
  readonly slots: Slot[];
  /** Where the rows of the other keys go. */
  readonly othersY: number;
}

export class Layout {
  readonly bands: Band[] = [];
  readonly slots = new Map<Line, Slot>();
  readonly scale: TimeScale | undefined;
  readonly bottom: number;

  constructor(
    readonly frame: Frame,
    readonly part: Part,
    readonly top: number,
  ) {
    const { batches, picture, pitch } = frame;
    this.scale = frame.scales[part.panel.axis];

    const linesOf = batches.map(({ id }) => part.lines.filter(({ batch }) => batch === id));
    const looksOf = ({ id, processingTime, watermark, lateWatermark, ownWatermarks }: Batch): string =>
      JSON.stringify([
        part.panel.axis === 'processingTime' ? processingTime : [watermark, lateWatermark, ownWatermarks],
        part.others.get(id),
      ]);
    const isNext = (at: number): boolean => batches[at] === picture.batches.at(-1);
    const isQuiet = (at: number): boolean => linesOf[at]?.length === 0 && !isNext(at);

    const pad = pitch > MIN_PITCH + 2 ? 2 : 0;
    let y = top;
    for (let at = 0; at < batches.length; at++) {
      const [batch, bandTop] = [batches[at]!, y];
      let end = at;
      while (isQuiet(end) && looksOf(batches[end]!) === looksOf(batch)) end++;
      y += pad;
      const slots = linesOf[at]!.map((line) => {
        const [slot, height] = this.slotOf(line, y, pitch);
        y += height;
        this.slots.set(line, slot);
        return slot;
      });
      const othersY = y + 8;
      if (part.others.has(batch.id)) y += 16;
      if (end - at >= MIN_QUIET) [at, y] = [end - 1, bandTop + 30];
      y = Math.max(y + pad, bandTop + (isNext(at) ? 24 : 12 + 2 * pad));
      this.bands.push({ batch, last: batches[at]!.id, top: bandTop, bottom: y, slots, othersY });
    }
    this.bottom = y;
  }

  /** The width of a key's column, under the axis `'batches'`. */
  get columnWidth(): number {
    const { keys, lines } = this.part;
    return (
      (this.frame.right - this.frame.left) /
      Math.max(1, keys.length + Number(lines.some(({ key }) => key === NO_KEY)))
    );
  }

  x(key: number, time: number | null): number {
    const { scale, frame, part } = this;
    if (scale) return time === null ? (frame.left + scale.left) / 2 : scale.x(time);
    return frame.left + 14 + this.columnWidth * (key === NO_KEY ? part.keys.length : part.keys.indexOf(key));
  }

  /** The class that gives a key its colour. */
  toneOf(key: number): string {
    return key === NO_KEY ? 'none' : `k${this.part.keys.indexOf(key) % 6}`;
  }

  /** Marks that would cover each other are stacked. */
  private slotOf(line: Line, top: number, pitch: number): [Slot, number] {
    const levels: number[][] = [];
    let isCrowded = false;
    const placed = line.marks.map((mark) => {
      const x = this.x(line.key, mark.time);
      const free = levels.findIndex((taken) => taken.every((other) => Math.abs(other - x) >= MARK - 2));
      isCrowded ||= free < 0 && levels.length === MAX_LEVELS;
      const level =
        free >= 0
          ? free
          : levels.length < MAX_LEVELS
            ? levels.push([]) - 1
            : levels.flat().length % MAX_LEVELS;
      levels[level]!.push(x);
      return { mark, x, level };
    });
    const y = top + pitch / 2;
    const marks = placed.map(({ mark, x, level }) => ({ mark, x, y: y + level * MARK }));
    const stack = Math.max(0, levels.length - 1) * MARK;
    const more = Number(line.emitted > line.output.length);
    const table = this.frame.hasTable ? (line.output.length + more - 1) * TEXT_LINE : 0;
    return [{ line, y, marks, isCrowded }, pitch + Math.max(stack, table)];
  }
}
