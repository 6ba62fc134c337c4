import { codecFor } from '../../schema/codecs/codec-for.js';
import type { AnyType, AtomicType } from '../../schema/types/data-type.js';
import type { Dice } from '../dice.js';
import type { Dictionary } from '../dictionary/dictionary.js';
import type { Column, Style } from './column.js';
import { fixed, type Drawn } from './drawn.js';
import { serial } from './word-styles.js';

const FRACTIONAL = ['float', 'double', 'decimal'];
const NUMERIC = ['byte', 'short', 'integer', 'long', ...FRACTIONAL];
const ROUND = [5, 10, 20, 25, 50, 100, 200, 250, 500, 1000, 2000, 5000, 10_000];
/** A number that nothing ties to a column is used only up to here, since few jobs are meant to take any value. */
const LARGEST_USUAL = 10_000;
const TIME_NAME = /^(ts|at|ms|time)$|time|Time|[a-z](At|Ms|Ts)$|_(at|ms|ts)$/;

export const isNumeric = (type: AnyType): type is AtomicType => NUMERIC.includes(type.kind);

/** The nearest value of the type, if it has one. Fractions are 64ths: they add up exactly, in any order. */
export function numberIn(type: AtomicType, number: number): unknown {
  const near = (FRACTIONAL.includes(type.kind) ? Math.round(number * 64) / 64 : Math.round(number)) + 0;
  try {
    const codec = codecFor(type);
    return codec.decode(codec.encode(type.kind === 'decimal' ? number.toFixed(type.scale) : near));
  } catch {
    return undefined;
  }
}

export function drawnNumber(type: AtomicType, number: number): Drawn {
  const value = numberIn(type, number);
  if (value === undefined) return fixed(numberIn(type, 0));
  return {
    value,
    *simpler() {
      // Ever smaller steps toward 0, as in a binary search.
      const whole = Math.trunc(number);
      for (let gap = whole; gap !== 0; gap = Math.trunc(gap / 2)) yield drawnNumber(type, whole - gap);
      if (whole !== number) yield drawnNumber(type, whole);
    },
  };
}

export function numberStyle({ name, type }: Column & { type: AtomicType }, dictionary: Dictionary): Style {
  const steps = FRACTIONAL.includes(type.kind) ? [0, 0, 0, -1, 1, -0.25, 0.25] : [0, 0, -1, 1];
  return (dice, isForLongRun) => {
    // Every job has a 0 and a 1, and small numbers come anyway.
    const isTelling = (number: number): boolean => number !== 0 && number !== 1;
    const likely = [...dictionary.numbers('compared', name), ...dictionary.numbers('mentioned', name)].filter(
      isTelling,
    );
    const usual = (kind: 'compared' | 'mentioned'): number[] =>
      dictionary.numbers(kind).filter((number) => isTelling(number) && Math.abs(number) <= LARGEST_USUAL);
    const [compared, mentioned] = [usual('compared'), usual('mentioned')];
    const beside = (numbers: readonly number[]): number => {
      const number = dice.pick(numbers);
      const step = Number.isInteger(number) ? dice.pick(steps) : dice.pick([0, -1, 1]) / 64;
      // Two halves of a limit reach it together.
      return dice.chance(0.15) ? number * dice.pick([0.5, 0.5, 2]) : number + step;
    };
    const any = (): number =>
      dice.weighted<() => number>([
        [likely.length > 0 ? 6 : 0, () => beside(likely)],
        [compared.length > 0 ? 2.5 : 0, () => beside(compared)],
        [mentioned.length > 0 ? 1 : 0, () => beside(mentioned)],
        [2, () => dice.between(0, 3)],
        [1, () => dice.between(-5, 20) + dice.pick(steps)],
        [2, () => dice.pick(ROUND)],
        [1, () => dice.between(0, dice.pick([200, LARGEST_USUAL]))],
      ])();
    const next = dice.weighted<() => () => number>([
      [5, () => fewNumbers(dice, any, isForLongRun ? 1 : 4)],
      [3, () => any],
      [isForLongRun ? 6 : 2, () => counter(dice, any)],
      [type.kind === 'long' && TIME_NAME.test(name) ? 10 : 0, () => clock(dice, dictionary.durations)],
    ])();
    return () => drawnNumber(type, next());
  };
}

function fewNumbers(dice: Dice, any: () => number, most: number): () => number {
  const few = Array.from({ length: dice.between(1, most) }, any);
  return () => dice.pick(few);
}

/** As sequence numbers and versions go. */
function counter(dice: Dice, any: () => number): () => number {
  const before = dice.pick([-1, 0, 0, 7, any()]);
  return serial(dice, (count) => before + count);
}

/** For a time that is kept as a number. */
function clock(dice: Dice, durations: readonly number[]): () => number {
  const scale = dice.pick([...durations, dice.pick([1000, 60_000, 3_600_000])]);
  let now = 0;
  return () =>
    (now = Math.max(0, now + scale * dice.pick([0, 0.5, 1, 1, 2, -0.5]) + dice.pick([0, 0, -1, 1])));
}
