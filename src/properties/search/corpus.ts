import type { Dice } from '../dice.js';
import type { StreamPlan } from '../streams/plan.js';
import { workOf, type PlannedStream } from '../streams/planned-row.js';
import type { Feat } from './novelty.js';

interface Entry {
  readonly plan: StreamPlan;
  readonly stream: PlannedStream;
  /** What it was the first to do. */
  readonly feats: readonly Feat[];
  readonly work: number;
  uses: number;
}

const MOST_WORK = 400;
const MOST_ENTRIES = 300;
const MOST_ROWS_TO_STUDY = 8;

function weightOf({ feats, work, uses }: Entry): number {
  const rarest = feats.reduce((least, { runs }) => Math.min(least, runs), Infinity);
  return 1 / (work * (rarest + uses / 2));
}

/** The streams that have reached something new, each up to the batch that did. */
export class Corpus {
  private readonly entries: Entry[] = [];

  constructor(private readonly dice: Dice) {}

  add(plan: StreamPlan, stream: PlannedStream, feats: readonly Feat[]): void {
    const work = workOf(stream);
    if (work > MOST_WORK) return;
    if (this.entries.push({ plan, stream, feats, work, uses: 0 }) > MOST_ENTRIES) this.entries.shift();
  }

  /** A stream whose feat few others have matched is at the edge of what is known, so it gets most turns. */
  pick(): Entry | undefined {
    if (this.entries.length === 0) return undefined;
    const entry = this.dice.weighted(this.entries.map((each) => [weightOf(each), each]));
    entry.uses++;
    return entry;
  }

  /** A short stream to study the last row of: the beginning of an entry, or one at the edge with a row more. */
  pickToStudy(): PlannedStream | undefined {
    if (this.entries.length === 0) return undefined;
    const { stream } = this.dice.chance(0.6) ? this.pick()! : this.dice.pick(this.entries);
    const rows = stream.flatMap((batch) => batch.rows);
    const last = rows.at(-1);
    if (!last) return undefined;
    if (rows.length <= MOST_ROWS_TO_STUDY && this.dice.chance(0.6)) {
      const next = last.with(last.maker.again(this.dice, last.drawn));
      return [...stream, { processingTime: stream.at(-1)!.processingTime, rows: [next] }];
    }
    let left = this.dice.between(1, Math.min(MOST_ROWS_TO_STUDY, rows.length));
    return stream.flatMap((batch) => {
      if (left === 0) return [];
      const kept = batch.rows.slice(0, left);
      left -= kept.length;
      return { ...batch, rows: kept };
    });
  }
}
