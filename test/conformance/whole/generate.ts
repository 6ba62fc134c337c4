// Random whole queries from a seed. Times are drawn on and beside the watermarks and the ends of windows.
import fc from 'fast-check';
import type { Wire } from '../scenario.js';
import { Dice } from './dice.js';
import { DELAYS, PlanGenerator } from './generate-plan.js';
import { sourcesOf, stepsOf, type Batch, type Run, type Step, type WholeQuery } from './scenario.js';

/** The sums of these are exact, so their order does not matter. */
const VALUES: Record<string, Wire[]> = {
  int: [0, 1, -3, 7, 2147483647],
  long: [0, 1, -2, 5, 2 ** 33],
  float: [0, 0.1, 1.5, -2.25, 100],
  double: [0, 0.5, -1.25, 3, 1024.125, 0.5, 3, { $double: 'NaN' }, { $double: 'Infinity' }],
  'decimal(5,2)': ['0.00', '0.01', '-1.25', '999.99', '2.50'],
  'decimal(14,3)': ['0.000', '0.001', '-1.255', '12345678901.999'],
  string: ['', 'a', 'B', 'é', '\uffff', '😀'],
};

export function generateWholeQueries(seed: number, count: number): WholeQuery[] {
  return fc.sample(fc.gen(), { seed, numRuns: count, unbiased: true }).map((draw, index) => ({
    name: `seed ${seed}, query ${index}`,
    ...new Generator(new Dice(draw)).query(),
  }));
}

class Generator {
  private readonly columns: Record<string, [name: string, type: string][]>;
  private readonly newest = [0];
  private time: number;

  constructor(private readonly dice: Dice) {
    const values = ['u', 'v'].map((name) => [name, dice.pick(Object.keys(VALUES))]);
    const a = [['id', 'int'], ['k', 'string'], ['ts', 'timestamp'], ...values];
    this.columns = dice.chance(2) ? { a } : { a, b: dice.shuffle(a) };
    this.time = dice.pick([0, 10]);
  }

  query(): Omit<WholeQuery, 'name'> {
    const { dice } = this;
    const sources = Object.fromEntries(
      Object.entries(this.columns).map(([name, columns]) => [
        name,
        columns.map((each) => each.join(' ')).join(', '),
      ]),
    );
    const outputMode = dice.pick(['Append', 'Append', 'Append', 'Append', 'Update', 'Update', 'Complete']);
    const generator = new PlanGenerator(dice, sources, outputMode, dice.chance(4));
    let run: Omit<Run, 'batches' | 'readsAfter'> = {
      plan: generator.plan(),
      outputMode,
      partitions: dice.pick([1, 1, 1, 2, 2, 3]),
      encoding: dice.chance(30) ? 'avro' : 'unsaferow',
      noDataBatches: !generator.usesProcessingTime && dice.chance(2),
    };
    const runs = dice.pick([[6], [7], [3, 3], [4, 3], [1, 5], [2, 2, 2]]).map((length, index): Run => {
      if (index > 0) run = { ...run, plan: this.changed(run.plan), partitions: dice.int(1, 3) };
      const batches = dice.times(length, () => this.batch(run.plan));
      return { ...run, batches, readsAfter: length > 2 && dice.chance(2) ? [dice.int(0, length - 2)] : [] };
    });
    return { sources, runs };
  }

  /** The plan for a restart: mostly the same or one that Spark allows, and sometimes one that it may refuse. */
  private changed(plan: Step[]): Step[] {
    const { dice } = this;
    if (dice.chance(2)) return plan;
    const target = dice.pick(stepsOf(plan));
    const replacement = this.replacementOf(target);
    const replace = (steps: Step[]): Step[] =>
      steps.flatMap((step) => {
        if (step === target) return replacement;
        return [step[0] === 'union' ? ['union', replace(step[1]), replace(step[2])] : step];
      });
    return replace(plan);
  }

  private replacementOf(step: Step): Step[] {
    const { dice } = this;
    switch (step[0]) {
      case 'source':
        return [step, dice.pick([['filter', ['isNot', 'k', 'z']], ['dropDuplicates']])];
      case 'withWatermark':
        return [['withWatermark', step[1], dice.pick(DELAYS)]];
      case 'union':
        // Dropping the right side keeps the first source first, since Spark matches sources by position.
        return dice.chance(2) ? step[1] : [step];
      case 'dropDuplicates':
      case 'dropDuplicatesWithinWatermark':
        return dice.pick([[], [['dropDuplicates']], [[step[0]]]]);
      case 'transformWithState':
      case 'applyInPandasWithState':
        return [[step[0], { ...step[1], gap: 3 }]];
      case 'agg': {
        const { window, aggregates } = step[1];
        const change =
          window && dice.chance(2)
            ? { window: [window[0], 30] }
            : { aggregates: { ...aggregates, rows: 'count(*)' } };
        return [['agg', { ...step[1], ...change }]];
      }
      default:
        return [step, ['filter', ['always']]];
    }
  }

  private batch(plan: Step[]): Batch {
    const { dice } = this;
    this.newest.push(this.newest.at(-1) + dice.pick([0, 1, 4, 5, 5, 10, 10, 15]));
    const delays = stepsOf(plan).flatMap((step) => (step[0] === 'withWatermark' ? [step[2]] : []));
    // Within a batch an id stands for one row, so it does not matter which of them a dedupe keeps.
    const events = dice.times(7, () => ({
      k: dice.pick(['x', 'x', 'y', 'y', 'z', null]),
      ts: this.eventTime(dice.pick(delays.length > 0 ? delays : [0])),
      ...Object.fromEntries(
        this.columns.a
          .slice(3)
          .map(([name, type]) => [name, dice.chance(6) ? null : dice.pick(VALUES[type])]),
      ),
    }));
    const rowsOf = (name: string) =>
      dice.times(dice.chance(8) ? 0 : dice.int(2, 7), () => {
        const id = dice.int(0, events.length - 1);
        return this.columns[name].map(([column]) => ({ id: id || null, ...events[id] })[column]);
      });
    const names = sourcesOf(plan);
    const idle = names.length > 1 && dice.chance(3) ? dice.pick(names) : undefined;
    const rows = Object.fromEntries(
      names.filter((name) => name !== idle).map((name) => [name, rowsOf(name)]),
    );
    return { time: (this.time += dice.pick([0, 1, 4, 5, 5, 6, 10])), rows };
  }

  private eventTime(delay: number): number | null {
    const { dice } = this;
    if (dice.chance(15)) return null;
    const newest = this.newest.at(-1);
    if (dice.chance(2)) return newest;
    const watermark = (this.newest.at(-dice.int(2, 3)) ?? 0) - delay;
    const boundary = dice.pick([
      watermark,
      watermark,
      Math.floor(newest / 5) * 5,
      Math.floor(watermark / 10) * 10,
    ]);
    return Math.min(newest, boundary + dice.int(-1, 1)) || 0;
  }
}
