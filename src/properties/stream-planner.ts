import type { Due } from '../engine/operators/operator.js';
import type { InspectedQuery } from '../inspect/inspected.js';
import type { Job } from '../job/job.js';
import type { SourceRole } from '../job/source-roles.js';
import { copyPlain } from '../schema/rows/copy-plain.js';
import { toSource } from '../schema/show/to-source.js';
import { internalsOf } from '../testers/internals.js';
import { StreamTester } from '../testers/stream-tester.js';
import { tryEpochMs } from '../time/time.js';
import { expiriesOf } from './expiries.js';
import { toGivenRows, type SourcedBatch, type SourcedRow } from './sourced-rows.js';

/** A time, relative to what the job has done so far. All zeros, to which it shrinks, means no move. */
export interface TimePlan {
  readonly way: number;
  readonly pick: number;
  readonly offset: number;
}

export interface BatchPlan {
  readonly rows: readonly {
    readonly made: { readonly role: SourceRole; readonly columns: Record<string, unknown> };
    readonly key: number;
    readonly time: TimePlan;
  }[];
  readonly clock: TimePlan;
}

type ByClock = Record<Due['clock'], readonly number[]>;

const FIRST_EVENT_TIME = 1000;
const ANY_SCALE = [1, 10, 1000, 60_000, 3_600_000, 86_400_000];
// So that a timer set for ever ahead does not take a stream out of the range of a timestamp.
const LATEST = 2e14;

/** Turns plans into batches, running the job to learn where its boundaries are. */
export class StreamPlanner {
  private readonly stream: StreamTester;
  private readonly query: InspectedQuery;
  /** The longest of the job's. */
  private readonly delayMs: number;
  /** For each list of key columns, the keys so far. */
  private readonly keys = new Map<string, Map<string, unknown[]>>();
  /** The lengths of time that matter to this job: its TTLs, its delay, and how far ahead it sets timers. */
  private readonly scales = new Set<number>();
  private clock = 0;
  private newest = FIRST_EVENT_TIME;

  constructor(
    private readonly job: Job,
    private readonly maxKeys: number,
  ) {
    this.stream = new StreamTester(job, { history: 1, keepOutput: false });
    this.query = internalsOf(this.stream)!;
    for (const { store } of this.query.holders)
      for (const { definition } of store.variables.values()) this.learn(definition.ttlMs);
    const delays = this.query.batches!.watermarks.steps.map(({ node }) => node.delayMs);
    for (const delay of delays) this.learn(delay);
    this.delayMs = Math.max(0, ...delays);
  }

  realize(plans: readonly BatchPlan[]): SourcedBatch[] {
    return plans.map((plan) => {
      const before = this.expiries();
      this.clock = Math.min(
        LATEST,
        Math.max(this.clock, this.processingTime(plan.clock, before.processingTime)),
      );
      const rows = plan.rows.map(({ made: { role, columns }, key, time }) => ({
        source: role.name,
        row: this.withTime(role, this.withKey(role, columns, key), time, before.watermark),
      }));
      this.run(rows, before);
      return { processingTime: this.clock, rows };
    });
  }

  private expiries(): ByClock {
    const on = (clock: Due['clock']): readonly number[] => expiriesOf(this.query, clock).times;
    return { processingTime: on('processingTime'), watermark: on('watermark') };
  }

  private run(rows: readonly SourcedRow[], before: ByClock): void {
    try {
      // Copies, in case the job changes its rows.
      this.stream.batch(copyPlain(toGivenRows(this.job, rows)) as unknown[], { processingTime: this.clock });
    } catch {
      return; // Whoever plays the stream will meet the same error.
    }
    const after = this.expiries();
    for (const [clock, now] of [
      ['processingTime', this.clock],
      ['watermark', this.newest],
    ] as const) {
      const known = new Set(before[clock]);
      const latest = after[clock].findLast((expiry) => !known.has(expiry));
      if (latest !== undefined) this.learn(latest - now);
    }
  }

  private learn(scale: number): void {
    if (scale > 0) this.scales.add(scale);
  }

  private scale(pick: number): number {
    const scales = this.scales.size > 0 ? [...this.scales] : ANY_SCALE;
    return scales[pick % scales.length]!;
  }

  private processingTime({ way, pick, offset }: TimePlan, expiries: readonly number[]): number {
    if (way < 2) return this.clock + way;
    const ahead = expiries.filter((expiry) => expiry >= this.clock);
    if (way < 6 && ahead.length > 0) return ahead[pick % ahead.length]! + offset;
    return this.clock + Math.ceil(this.scale(pick) * [0.5, 0.5, 1, 2][way % 4]!) + offset;
  }

  private eventTime({ way, pick, offset }: TimePlan, expiries: readonly number[]): number {
    const timer = expiries[pick % expiries.length];
    const [newest, scale] = [this.newest, this.scale(pick)];
    const choices = [
      newest,
      newest + 1 + pick,
      newest - 1 - pick,
      newest + Math.ceil(scale / 2),
      newest - Math.ceil(scale / 2),
      newest + scale + offset,
      (timer ?? newest + 2 * scale) + offset,
      (timer ?? newest) + this.delayMs + offset,
      this.query.state.watermark + offset,
      this.query.state.lateWatermark + offset,
    ];
    return Math.max(0, Math.min(LATEST, choices[way]!));
  }

  private withTime(
    { timeColumn: column }: SourceRole,
    row: Record<string, unknown>,
    plan: TimePlan,
    expiries: readonly number[],
  ): Record<string, unknown> {
    if (column === undefined) return row;
    const timed = Object.hasOwn(row, column)
      ? row
      : { ...row, [column]: new Date(this.eventTime(plan, expiries)) };
    this.newest = Math.max(this.newest, tryEpochMs(timed[column]) ?? 0);
    return timed;
  }

  /** Once there are enough keys, a row with a new one is given one of them. */
  private withKey(
    { keyColumns: columns, timeColumn }: SourceRole,
    row: Record<string, unknown>,
    slot: number,
  ): Record<string, unknown> {
    const keys = this.keys.get(String(columns)) ?? new Map<string, unknown[]>();
    this.keys.set(String(columns), keys);
    const fill = (column: string): unknown =>
      column === timeColumn
        ? new Date(FIRST_EVENT_TIME + slot)
        : slot < 26
          ? String.fromCharCode(97 + slot)
          : `key${slot}`;
    let key = columns.map((column) => (Object.hasOwn(row, column) ? row[column] : fill(column)));
    const text = toSource(key, true);
    if (keys.size < this.maxKeys) keys.set(text, key);
    else if (!keys.has(text)) key = [...keys.values()][slot]!;
    const keyed = Object.fromEntries(columns.map((column, index) => [column, key[index]]));
    return { ...keyed, ...row, ...keyed };
  }
}
