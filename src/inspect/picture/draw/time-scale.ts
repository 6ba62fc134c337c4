import { dayAndTime } from '../value-text.js';
import { isDateLike, roundStep, ticksOf, timeLabel } from './time-labels.js';

const [MAX_BREAKS, BREAK, PAD] = [3, 10, 16];

/** A stretch of time, and the pixels of its ends. */
interface Piece {
  readonly low: number;
  readonly high: number;
  readonly from: number;
  readonly to: number;
}

/** Linear, but for gaps so long that they would squeeze all else into a corner. Those are cut out. */
export class TimeScale {
  /** The day that most of the times fall on, if they are dates. */
  readonly day: string | undefined;
  private readonly pieces: Piece[] = [];
  /** Where the cuts are. */
  readonly breaks: number[] = [];
  private readonly msPerPixel: number;

  constructor(
    given: Iterable<number>,
    readonly left: number,
    readonly right: number,
  ) {
    const times = [...new Set(given)].sort((a, b) => a - b);
    if (times.length === 0) times.push(0);
    const middle = times[times.length >> 1]!;
    this.day = isDateLike(middle) ? dayAndTime(middle)[0] : undefined;

    const gaps = times.slice(1).map((time, index) => ({ index, size: time - times[index]! }));
    gaps.sort((a, b) => b.size - a.size);
    const rest = (count: number): number => gaps.slice(count).reduce((sum, { size }) => sum + size, 0);
    let count = Math.max(0, Math.min(MAX_BREAKS, gaps.length - 1, Math.floor((right - left) / 110)));
    while (count > 0 && gaps[count - 1]!.size <= 10 * rest(count)) count--;
    const ends = gaps
      .slice(0, count)
      .map(({ index }) => index)
      .sort((a, b) => a - b);

    // A piece at a break has room for a label of its own.
    const pad = count > 0 ? 1.5 * PAD : PAD;
    const room = right - left - count * BREAK - 2 * pad * (count + 1);
    this.msPerPixel = (rest(count) || (this.day ? 60_000 : 10)) / room;
    let [first, from] = [0, left + pad + (times.length === 1 && middle !== 0 ? room / 2 : 0)];
    for (const last of [...ends, times.length - 1]) {
      const [low, high] = [times[first]!, times[last]!];
      const to = from + (high - low) / this.msPerPixel;
      if (first > 0) this.breaks.push(from - pad - BREAK / 2);
      this.pieces.push({ low, high, from, to });
      [first, from] = [last + 1, to + 2 * pad + BREAK];
    }
  }

  /** A round duration of a few pixels. */
  get step(): number {
    return roundStep(4 * this.msPerPixel);
  }

  x(time: number): number {
    const { pieces, breaks } = this;
    const at = pieces.findIndex(
      ({ high }, index) => !pieces[index + 1] || time - high < pieces[index + 1]!.low - time,
    );
    const x = pieces[at]!.from + (time - pieces[at]!.low) / this.msPerPixel;
    return Math.max(breaks[at - 1] ?? this.left, Math.min(breaks[at] ?? this.right, x));
  }

  /** Past either end it goes on, so that a row can be dragged beyond all others. */
  timeAt(x: number): number {
    const { low, from } = this.pieces[this.breaks.filter((cut) => cut < x).length]!;
    return Math.round((low + (x - from) * this.msPerPixel) / this.step) * this.step + 0;
  }

  /** Those that matter most come first, since labels that collide are left off. */
  ticks(): [time: number, label: string][] {
    const { pieces, msPerPixel, day } = this;
    const pad = (PAD - 2) * msPerPixel;
    const least = (day && msPerPixel > 400 && msPerPixel < 2e5 ? 48 : 76) * msPerPixel;
    const first: [number, string][] = [];
    const rest = pieces.flatMap(({ low, high, from, to }) => {
      const label = timeLabel(low, day);
      const isOwnDay = pieces.length > 1 && day !== undefined && /^\S+-\S+ /.test(label);
      const round = high > low ? ticksOf(low === 0 ? 0 : low - pad, high + pad, least) : [];
      if (round.length === 0) first.push([low, isOwnDay ? label.split(' ')[0]! : label]);
      else if (isOwnDay && high - low < 864e5) {
        const [time] = round[(round.length - 1) >> 1]!;
        const own = timeLabel(time, day);
        first.push([time, to - from > 80 ? own : own.split(' ')[0]!]);
      }
      return round;
    });
    return [...first, ...rest];
  }
}
