import { specOf, type JobSpec } from '../job/job-spec.js';
import type { Job } from '../job/job.js';
import { copyPlain } from '../schema/rows/copy-plain.js';
import { toSource } from '../schema/show/to-source.js';
import type { StateStore } from '../state/state-store.js';
import { internalsOf } from '../testers/internals.js';
import { StreamTester } from '../testers/stream-tester.js';
import { tryEpochMs } from '../time/time.js';
import type { StreamBatch } from './streams.js';

/** A time, relative to what the job has done so far. All zeros, to which it shrinks, means no move. */
export interface TimePlan {
  readonly way: number;
  readonly pick: number;
  readonly offset: number;
}

export interface BatchPlan {
  readonly rows: readonly {
    readonly columns: Record<string, unknown>;
    readonly key: number;
    readonly time: TimePlan;
  }[];
  readonly clock: TimePlan;
}

const FIRST_EVENT_TIME = 1000;
const ANY_SCALE = [1, 10, 1000, 60_000, 3_600_000, 86_400_000];
// So that a timer set for ever ahead does not take a stream out of the range of a timestamp.
const LATEST = 2e14;

/** The timers and TTL expiries that are pending, ascending. */
export function expiriesOf(store: StateStore): number[] {
  const tables = [store.timers.table, ...Array.from(store.variables.values(), ({ table }) => table)];
  return [...new Set(tables.flatMap((table) => table.dueAt(Infinity).map(({ expiry }) => expiry)))].sort(
    (a, b) => a - b,
  );
}

/** Turns plans into batches, running the job to learn where its boundaries are. */
export class StreamPlanner {
  private readonly spec: JobSpec;
  private readonly stream: StreamTester;
  private readonly store: StateStore;
  private readonly keys = new Map<string, unknown[]>();
  /** The lengths of time that matter to this job: its TTLs, its delay, and how far ahead it sets timers. */
  private readonly scales = new Set<number>();
  private clock = 0;
  private newest = FIRST_EVENT_TIME;

  constructor(
    job: Job,
    private readonly maxKeys: number,
  ) {
    this.spec = specOf(job);
    this.stream = new StreamTester(job, { history: 1, keepOutput: false });
    this.store = internalsOf(this.stream)!.holders[0]!.store;
    for (const { definition } of this.store.variables.values()) this.learn(definition.ttlMs);
    this.learn(this.spec.watermark?.delayMs ?? 0);
  }

  realize(plans: readonly BatchPlan[]): StreamBatch[] {
    return plans.map((plan) => {
      const expiries = expiriesOf(this.store);
      this.clock = Math.min(LATEST, Math.max(this.clock, this.processingTime(plan.clock, expiries)));
      const rows = plan.rows.map(({ columns, key, time }) =>
        this.withTime(this.withKey(columns, key), time, expiries),
      );
      this.run(rows, expiries);
      return { processingTime: this.clock, rows };
    });
  }

  private run(rows: readonly Record<string, unknown>[], before: readonly number[]): void {
    try {
      // Copies, in case the job changes its rows.
      this.stream.batch(
        rows.map((row) => copyPlain(row)),
        { processingTime: this.clock },
      );
    } catch {
      return; // Whoever plays the stream will meet the same error.
    }
    const now = this.spec.timeMode === 'EventTime' ? this.newest : this.clock;
    const known = new Set(before);
    const latest = expiriesOf(this.store).findLast((expiry) => !known.has(expiry));
    if (latest !== undefined) this.learn(latest - now);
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
    const ahead =
      this.spec.timeMode === 'ProcessingTime' ? expiries.filter((expiry) => expiry >= this.clock) : [];
    if (way < 6 && ahead.length > 0) return ahead[pick % ahead.length]! + offset;
    return this.clock + Math.ceil(this.scale(pick) * [0.5, 0.5, 1, 2][way % 4]!) + offset;
  }

  private eventTime({ way, pick, offset }: TimePlan, expiries: readonly number[]): number {
    const timer = this.spec.timeMode === 'EventTime' ? expiries[pick % expiries.length] : undefined;
    const [newest, scale] = [this.newest, this.scale(pick)];
    const choices = [
      newest,
      newest + 1 + pick,
      newest - 1 - pick,
      newest + Math.ceil(scale / 2),
      newest - Math.ceil(scale / 2),
      newest + scale + offset,
      (timer ?? newest + 2 * scale) + offset,
      (timer ?? newest) + this.spec.watermark!.delayMs + offset,
      this.store.query.watermark + offset,
      this.store.query.lateWatermark + offset,
    ];
    return Math.max(0, Math.min(LATEST, choices[way]!));
  }

  private withTime(
    row: Record<string, unknown>,
    plan: TimePlan,
    expiries: readonly number[],
  ): Record<string, unknown> {
    const column = this.spec.watermark?.column;
    if (column === undefined) return row;
    const timed = Object.hasOwn(row, column)
      ? row
      : { ...row, [column]: new Date(this.eventTime(plan, expiries)) };
    this.newest = Math.max(this.newest, tryEpochMs(timed[column]) ?? 0);
    return timed;
  }

  /** Once there are enough keys, a row with a new one is given one of them. */
  private withKey(row: Record<string, unknown>, slot: number): Record<string, unknown> {
    const { columns } = this.spec.key;
    const fill = (column: string): unknown =>
      column === this.spec.watermark?.column
        ? new Date(FIRST_EVENT_TIME + slot)
        : slot < 26
          ? String.fromCharCode(97 + slot)
          : `key${slot}`;
    let key = columns.map((column) => (Object.hasOwn(row, column) ? row[column] : fill(column)));
    const text = toSource(key, true);
    if (this.keys.size < this.maxKeys) this.keys.set(text, key);
    else if (!this.keys.has(text)) key = [...this.keys.values()][slot]!;
    const keyed = Object.fromEntries(columns.map((column, index) => [column, key[index]]));
    return { ...keyed, ...row, ...keyed };
  }
}
