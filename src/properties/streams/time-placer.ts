import type { Due } from '../../engine/operators/operator.js';
import type { InspectedQuery } from '../../inspect/inspected.js';
import { expiriesOf } from '../checks/expiries.js';
import { FIRST_EVENT_TIME, type ClockWay, type EventWay, type StreamPlan, type TimePlan } from './plan.js';

const DAY = 86_400_000;
const ANY_SCALE = [1, 10, 1000, 60_000, 3_600_000, DAY];
// So that a timer set for ever ahead does not take a stream out of the range of a timestamp.
const LATEST = 2e14;
// The first lengths that a run shows are the job's own. Later ones are mostly what is left of those.
const MOST_TELLING = 4;

/** Turns planned times into real ones, on and beside the boundaries that a running job shows. */
export class TimePlacer {
  /** The longest of the job's. */
  private readonly delayMs: number;
  /** The lengths of time that matter to this job: its TTLs, its delay, and how far ahead it sets timers. */
  private readonly scales: number[] = [];
  private readonly latestOfKey = new Map<string, number>();
  private expiries: Record<Due['clock'], readonly number[]> = { processingTime: [], watermark: [] };
  /** The watermark starts at 0, but a stream of today has no rows from 1970. */
  private readonly earliest: number;
  private clock: number;
  private newest: number;

  constructor(
    private readonly query: InspectedQuery,
    { start, scales = [] }: StreamPlan,
  ) {
    this.clock = start?.processingTime ?? 0;
    this.newest = start?.eventTime ?? FIRST_EVENT_TIME;
    this.earliest = Math.max(0, this.newest - 2 * DAY);
    for (const scale of scales) this.learn(scale);
    for (const { store } of query.holders)
      for (const { definition } of store.variables.values()) this.learn(definition.ttlMs);
    const delays = query.batches!.watermarks.steps.map(({ node }) => node.delayMs);
    for (const delay of delays) this.learn(delay);
    this.delayMs = Math.max(0, ...delays);
  }

  moveClock({ way, pick, offset }: TimePlan<ClockWay>): number {
    const [now, scale] = [this.clock, this.scale(pick)];
    const ahead = this.expiries.processingTime.filter((expiry) => expiry >= now);
    const expiry = ahead[pick % ahead.length];
    const times: Record<ClockWay, number> = {
      same: now,
      justAfter: now + 1,
      onExpiry: (expiry ?? now + Math.ceil(scale / 2)) + offset,
      onExpiryOrAhead: (expiry ?? now + scale) + offset,
      onExpiryOrTwiceAhead: (expiry ?? now + 2 * scale) + offset,
      halfAhead: now + Math.ceil(scale / 2) + offset,
      ahead: now + scale + offset,
      twiceAhead: now + 2 * scale + offset,
      leap: now + (3 + pick) * scale,
      onWindowEdge: (Math.floor(now / scale) + 1) * scale + offset,
      smallStep: now + Math.ceil(scale / 10),
    };
    return (this.clock = Math.min(LATEST, Math.max(now, times[way])));
  }

  eventTime({ way, pick, offset }: TimePlan<EventWay>, key: string): number {
    const { newest, delayMs } = this;
    const { watermark, lateWatermark } = this.query.state;
    const expiry = this.expiries.watermark[pick % this.expiries.watermark.length];
    const scale = this.scale(pick);
    const longest = Math.max(scale, ...this.scales.slice(0, MOST_TELLING));
    const oldest = Math.max(lateWatermark + 1, newest - delayMs - 10 * longest);
    const times: Record<EventWay, number> = {
      same: newest,
      justAfter: newest + 1 + pick,
      justBefore: newest - 1 - pick,
      halfAhead: newest + Math.ceil(scale / 2),
      halfBack: newest - Math.ceil(scale / 2),
      ahead: newest + scale + offset,
      onExpiry: (expiry ?? newest + 2 * scale) + offset,
      releasesExpiry: (expiry ?? newest) + delayMs + offset,
      onWatermark: watermark + offset,
      onLateWatermark: lateWatermark + offset,
      leap: newest + delayMs + (2 + pick) * longest,
      oldestOnTime: oldest,
      behindWatermark: Math.ceil((oldest + Math.max(oldest, watermark)) / 2),
      afterOwnKey: (this.latestOfKey.get(key) ?? newest) + scale + offset,
      onWindowEdge: (Math.floor(newest / scale) + 1) * scale + offset,
      back: newest - scale + offset,
      smallStep: newest + Math.ceil(scale / 10),
    };
    return Math.max(this.earliest, Math.min(LATEST, times[way]));
  }

  noteRow(key: string, time: number): void {
    this.newest = Math.max(this.newest, time);
    this.latestOfKey.set(key, time);
  }

  /** Call it after each batch that has run. */
  noteBatch(): void {
    for (const [clock, now] of [
      ['processingTime', this.clock],
      ['watermark', this.newest],
    ] as const) {
      const known = new Set(this.expiries[clock]);
      this.expiries[clock] = expiriesOf(this.query, clock).times;
      const latest = this.expiries[clock].findLast((expiry) => !known.has(expiry));
      if (latest !== undefined) this.learn(latest - now);
    }
  }

  private learn(scale: number): void {
    if (scale > 0 && !this.scales.includes(scale)) this.scales.push(scale);
  }

  private scale(pick: number): number {
    const scales = this.scales.length > 0 ? this.scales : ANY_SCALE;
    return scales[pick % scales.length]!;
  }
}
