import { tryEpochMs } from '../../time/time.js';
import type { Dice } from '../dice.js';
import type { Dictionary } from '../dictionary/dictionary.js';
import {
  CLOCK_WAYS,
  EVENT_WAYS,
  FIRST_EVENT_TIME,
  type BatchPlan,
  type ClockWay,
  type EventWay,
  type RowPlan,
  type StreamPlan,
  type TimePlan,
} from '../streams/plan.js';
import type { DrawRow, RowSource } from '../streams/row-source.js';

const IN_ORDER: EventWay[] = [
  'same',
  'justAfter',
  'halfAhead',
  'ahead',
  'afterOwnKey',
  'onExpiry',
  'releasesExpiry',
  'onWindowEdge',
];
/** Rows that have waited come in batches that span much time, so the next ones are behind the watermark but not late. */
const BACKLOG: EventWay[] = ['same', 'leap', 'leap', 'oldestOnTime', 'oldestOnTime', 'behindWatermark'];
const CLOSE: EventWay[] = ['same', 'justAfter', 'justAfter', 'smallStep', 'smallStep', 'halfAhead'];
const SHUFFLED: EventWay[] = [
  'justAfter',
  'justBefore',
  'halfAhead',
  'halfBack',
  'ahead',
  'back',
  'smallStep',
];
const EVENT_TEMPOS = [EVENT_WAYS, EVENT_WAYS, IN_ORDER, IN_ORDER, BACKLOG, CLOSE, SHUFFLED];

const SLOW: ClockWay[] = ['same', 'justAfter', 'smallStep', 'halfAhead'];
const CLOCK_TEMPOS = [CLOCK_WAYS, CLOCK_WAYS, SLOW, ['halfAhead', 'ahead', 'onExpiry'] as ClockWay[]];

// Noon, and the last minute of a year, where days and months change too.
const REAL_TIMES = [Date.UTC(2026, 0, 15, 12), Date.UTC(2026, 0, 15, 12), Date.UTC(2025, 11, 31, 23, 59)];
const USUAL_SCALES = [1000, 10_000, 60_000, 300_000, 600_000, 1_800_000, 3_600_000];

export interface Workshop {
  readonly dice: Dice;
  readonly dictionary: Dictionary;
  readonly sources: readonly RowSource[];
  readonly maxKeys: number;
}

/** Drafts rows and batches in one style: a few values for each column, a few keys, and one tempo for each clock. */
export class Drafter {
  private readonly dice: Dice;
  private readonly makers: { source: RowSource; draw: DrawRow }[];
  private readonly keyCount: number;
  private readonly eventWays: readonly EventWay[];
  private readonly clockWays: readonly ClockWay[];
  private readonly batchSize: number;

  constructor(private readonly workshop: Workshop) {
    const dice = (this.dice = workshop.dice);
    this.makers = workshop.sources.map((source) => ({ source, draw: source.style(dice) }));
    this.keyCount = Math.min(workshop.maxKeys, dice.pick([1, 1, 1, 2, 2, Infinity]));
    this.eventWays = dice.pick(EVENT_TEMPOS);
    this.clockWays = dice.pick(CLOCK_TEMPOS);
    this.batchSize = dice.pick([1, 2, 3, 6, 12]);
  }

  stream(
    batches = this.batches(this.dice.between(2, Math.max(2, Math.min(10, Math.ceil(18 / this.batchSize))))),
  ): StreamPlan {
    const { dice } = this;
    const { durations } = this.workshop.dictionary;
    const scales = dice.some(durations, dice.pick([0, 1, 1, 2]));
    if (dice.chance(durations.length > 0 ? 0.1 : 0.3)) scales.push(dice.pick(USUAL_SCALES));
    const eventTime = this.exampleTime() ?? (dice.chance(0.5) ? dice.pick(REAL_TIMES) : FIRST_EVENT_TIME);
    const processingTime = dice.chance(0.5) ? 0 : eventTime + dice.pick([0, 86_400_000]);
    return { batches, scales, start: { eventTime, processingTime } };
  }

  batches(count: number): BatchPlan[] {
    return Array.from({ length: count }, () => ({
      rows: Array.from({ length: this.dice.chance(0.1) ? 0 : this.dice.between(1, this.batchSize) }, () =>
        this.row(),
      ),
      clock: this.clock(),
    }));
  }

  row(
    key = this.dice.between(0, this.keyCount - 1),
    { source, draw } = this.dice.pick(this.makers),
  ): RowPlan {
    return { made: { source, fields: draw(key) }, key, time: this.time() };
  }

  /** Draws the rows of a long run, which are of one source and the first key. */
  oneSource(): () => RowPlan {
    const { source } = this.dice.pick(this.makers);
    const maker = { source, draw: source.style(this.dice, true) };
    return () => this.row(0, maker);
  }

  time(ways = this.eventWays): TimePlan<EventWay> {
    return this.timeBy(ways);
  }

  clock(ways = this.clockWays): TimePlan<ClockWay> {
    return this.timeBy(ways);
  }

  private timeBy<Way>(ways: readonly Way[]): TimePlan<Way> {
    const { dice } = this;
    return {
      way: dice.pick(ways),
      pick: dice.pick([0, 0, 0, 1, 1, 2, 3, 5]),
      offset: dice.pick([0, 0, -1, 1]),
    };
  }

  private exampleTime(): number | undefined {
    const { given, layout } = this.makers[0]!.source;
    return layout.timeColumn === undefined ? undefined : tryEpochMs(given.samples[0]?.[layout.timeColumn]);
  }
}
