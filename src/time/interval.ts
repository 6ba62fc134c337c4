import { showValue } from '../support/show-value.js';
import { TwsError } from '../support/tws-error.js';

/** Spark's three independent parts of an interval. */
export interface Interval {
  months: number;
  days: number;
  micros: bigint;
}

const UNITS = new Map<string, readonly [part: keyof Interval, size: bigint]>([
  ['year', ['months', 12n]],
  ['month', ['months', 1n]],
  ['week', ['days', 7n]],
  ['day', ['days', 1n]],
  ['hour', ['micros', 3_600_000_000n]],
  ['minute', ['micros', 60_000_000n]],
  ['second', ['micros', 1_000_000n]],
  ['millisecond', ['micros', 1000n]],
  ['microsecond', ['micros', 1n]],
]);

/** Spark counts a month as 31 days. */
export function intervalToMicros({ months, days, micros }: Interval): bigint {
  return BigInt(months * 31 + days) * 86_400_000_000n + micros;
}

/** Spark drops what is below a millisecond. */
export function intervalToMs(interval: Interval): number {
  return Number(intervalToMicros(interval) / 1000n);
}

/** Reads terms such as `'1 hour 30 minutes'`, and refuses what Spark refuses under the same condition. */
export function parseInterval(what: string, text: string): Interval {
  const refuse = (subclass: string, reason: string): TwsError =>
    new TwsError(
      `INVALID_INTERVAL_FORMAT.${subclass}`,
      `${what} is ${showValue(text)}, which is not an interval: ${reason}. ` +
        "Write it like '10 seconds' or '1 hour 30 minutes'.",
    );

  const words = text.toLowerCase().split(/\s+/).filter(Boolean).reverse();
  if (words.at(-1) === 'interval') words.pop();
  else if (words.at(-1)?.startsWith('interval'))
    throw refuse('INVALID_PREFIX', "'interval' needs a space after it");
  if (words.length === 0) throw refuse('INPUT_IS_EMPTY', 'it is empty');

  const totals = { months: 0n, days: 0n, micros: 0n };
  for (let word = words.pop(); word !== undefined; word = words.pop()) {
    if (!/^[-+.\d]/.test(word)) throw refuse('UNRECOGNIZED_NUMBER', `${showValue(word)} is not a number`);
    if (word === '+' || word === '-') {
      if (words.length === 0) throw refuse('MISSING_NUMBER', 'a number must follow the sign');
      word += words.pop();
    }
    const [, sign, whole = '', fraction] = /^([-+]?)(\d*)(?:\.(\d*))?$/.exec(word) ?? [];
    if (!whole && !fraction)
      throw refuse('INVALID_VALUE', `${showValue(word)} is not a number followed by a space`);
    if (fraction && fraction.length > 9) throw refuse('INVALID_PRECISION', 'a fraction has 9 digits at most');

    const unitWord = words.pop();
    if (unitWord === undefined) throw refuse('MISSING_UNIT', `a unit must follow ${word}`);
    const unit = unitWord.replace(/s$/, '');
    if (fraction !== undefined && !unit.startsWith('s')) {
      throw refuse('INVALID_FRACTION', 'only seconds may have a fraction');
    }
    const [part, size] = UNITS.get(unit) ?? [];
    if (!part || !size) {
      throw refuse('INVALID_UNIT', `${showValue(unitWord)} is none of ${[...UNITS.keys()].join(', ')}`);
    }

    const amount = BigInt(whole) * size + BigInt((fraction ?? '').padEnd(6, '0').slice(0, 6));
    const total = (totals[part] += sign === '-' ? -amount : amount);
    if (BigInt.asIntN(part === 'micros' ? 64 : 32, total) !== total) {
      throw refuse('ARITHMETIC_EXCEPTION', 'it is too long');
    }
  }
  return { months: Number(totals.months), days: Number(totals.days), micros: totals.micros };
}
