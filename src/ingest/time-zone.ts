import { FixedOffsetZone, IANAZone, type Zone } from 'luxon';
import { formatIso } from '../time/iso.js';

export const DAY = 86_400_000;
const MAX_CACHED_DAYS = 10_000;

/** A "wall" time is what a clock in the zone shows, as the epoch ms at which a clock in UTC shows it. */
export class TimeZone {
  private readonly offsetsAtMidnight = new Map<number, number>();

  private constructor(
    /** Spelled as Spark takes it. */
    readonly name: string,
    private readonly zone: Zone,
  ) {}

  /** From a name such as Europe/Berlin, or an offset such as +05:30. Undefined for anything else. */
  static named(given: string): TimeZone | undefined {
    const fixed = FixedOffsetZone.parseSpecifier(given.replace(/^(?=[+-])/, 'UTC')) as Zone | null;
    if (fixed && Math.abs(fixed.offset(0)) <= 18 * 60)
      return new TimeZone(fixed.offset(0) === 0 ? 'UTC' : fixed.formatOffset(0, 'short'), fixed);
    if (fixed || !IANAZone.isValidZone(given)) return undefined;
    const { timeZone } = new Intl.DateTimeFormat('en-US', { timeZone: given }).resolvedOptions();
    return new TimeZone(timeZone, IANAZone.create(given));
  }

  toWall(epochMs: number): number {
    return epochMs + this.offsetAt(epochMs);
  }

  /** Where the clocks change, a wall time comes twice or never. Like Spark, this then takes the earlier offset. */
  fromWall(wall: number): { epochMs: number; isCertain: boolean } {
    const [early, late] = [wall - this.offsetAt(wall - DAY), wall - this.offsetAt(wall + DAY)];
    if (early === late) return { epochMs: early, isCertain: true };
    const [earlyFits, lateFits] = [this.toWall(early) === wall, this.toWall(late) === wall];
    return { epochMs: lateFits && !earlyFits ? late : early, isCertain: earlyFits !== lateFits };
  }

  /** ISO text with the zone's offset. */
  format(epochMs: number): string {
    const minutes = this.offsetAt(epochMs) / 60_000;
    // ISO text cannot hold the odd seconds in the offsets of the 19th century.
    if (minutes === 0 || !Number.isInteger(minutes)) return `${formatIso(epochMs)}Z`;
    return formatIso(this.toWall(epochMs)) + FixedOffsetZone.instance(minutes).formatOffset(0, 'short');
  }

  // Asking Intl takes longer than reading a row, so it is asked once a day unless the offset changes that day.
  private offsetAt(epochMs: number): number {
    const day = Math.floor(epochMs / DAY);
    const offset = this.offsetAtMidnight(day);
    return offset === this.offsetAtMidnight(day + 1) ? offset : this.exactOffset(epochMs);
  }

  private offsetAtMidnight(day: number): number {
    let offset = this.offsetsAtMidnight.get(day);
    if (offset === undefined) {
      if (this.offsetsAtMidnight.size >= MAX_CACHED_DAYS) this.offsetsAtMidnight.clear();
      this.offsetsAtMidnight.set(day, (offset = this.exactOffset(day * DAY)));
    }
    return offset;
  }

  private exactOffset(epochMs: number): number {
    return Math.round(this.zone.offset(epochMs) * 60_000);
  }
}
