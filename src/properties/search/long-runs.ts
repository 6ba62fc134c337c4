import { NO_MOVE, type BatchPlan, type RowPlan, type StreamPlan } from '../streams/plan.js';
import { Drafter, type Workshop } from './drafter.js';

const USUAL_LENGTHS = [5, 10, 20, 32, 50, 64, 100, 128, 200, 256, 500, 1000];
const LONGEST = 2000;
const MOST_BATCHES = 300;

/** Many rows for one key, with a few others before and after them. `base` is a stream to go on from. */
export function longRun(workshop: Workshop, base?: StreamPlan): StreamPlan {
  const { dice } = workshop;
  const drafter = new Drafter(workshop);
  const length = lengthOf(workshop);
  const next = rowsOfRun(workshop, drafter, base?.batches.at(-1)?.rows.at(-1));
  const time = drafter.time(['same', 'justAfter', 'justAfter', 'smallStep', 'halfAhead', 'ahead']);
  const rows = Array.from({ length }, (_, at) => ({ ...next(at), time }));

  const size = Math.max(
    Math.ceil(length / MOST_BATCHES),
    dice.pick([length, length, Math.ceil(length / 2), Math.ceil(length / 5), length > 70 ? 10 : 1, 1]),
  );
  const clock = dice.chance(0.6) ? NO_MOVE : drafter.clock(['justAfter', 'smallStep', 'halfAhead', 'ahead']);
  const run: BatchPlan[] = [];
  for (let from = 0; from < length; from += size) run.push({ rows: rows.slice(from, from + size), clock });

  const others = new Drafter(workshop);
  const before = base?.batches ?? others.batches(dice.pick([0, 0, 1]));
  const batches = [...before, ...run, ...others.batches(dice.pick([0, 1, 2, 4]))];
  return base ? { ...base, batches } : drafter.stream(batches);
}

/** At or just past a number of the job's, or a round one. Each length gets about the same share of the work. */
function lengthOf({ dice, dictionary }: Workshop): number {
  const weighted = (weight: number, numbers: readonly number[]): [number, number][] =>
    numbers
      .filter((number) => Number.isInteger(number) && number >= 4 && number <= LONGEST)
      .map((number) => [weight / (number + 50), number]);
  const length = dice.weighted([
    ...weighted(1, USUAL_LENGTHS),
    ...weighted(2, dictionary.numbers('mentioned')),
    ...weighted(4, dictionary.numbers('compared')),
  ]);
  return length + dice.pick([0, 1, 1, 2, 3]);
}

/** One or two rows again and again, or rows that are all drawn in one style. */
function rowsOfRun({ dice }: Workshop, drafter: Drafter, last: RowPlan | undefined): (at: number) => RowPlan {
  const fresh = drafter.oneSource();
  if (dice.chance(0.7)) return fresh;
  const pattern = [last ?? fresh(), ...(dice.chance(0.3) ? [drafter.row(0)] : [])];
  return (at) => {
    const { made, ...rest } = pattern[at % pattern.length]!;
    return { ...rest, made: { ...made, fields: made.source.again(dice, made.fields) } };
  };
}
