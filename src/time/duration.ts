import { Duration } from 'luxon';
import { showValue } from '../support/show-value.js';
import { TwsError } from '../support/tws-error.js';
import { isDuration } from '../support/value-kinds.js';
import { intervalToMs, parseInterval, type Interval } from './interval.js';

/** Milliseconds, a luxon `Duration` or a Spark interval such as `'10 seconds'`. */
export type DurationLike = number | Duration | string;

export const MICROS_PER = {
  days: 86_400_000_000n,
  hours: 3_600_000_000n,
  minutes: 60_000_000n,
  seconds: 1_000_000n,
} as const;

export function toDurationMs(what: string, duration: unknown): number {
  let ms = duration;
  if (typeof duration === 'string') ms = intervalToMs(parseInterval(what, duration));
  else if (isDuration(duration)) {
    const interval = durationToInterval(duration);
    ms = interval && intervalToMs(interval);
  }
  if (typeof ms === 'number' && Number.isSafeInteger(ms)) return ms;
  throw new TwsError(
    'INVALID_DURATION',
    `${what} is ${showValue(duration)}, which is not a duration. ` +
      "Give whole milliseconds below 2^53, a luxon Duration or an interval such as '10 seconds'.",
  );
}

/** Undefined for an invalid duration, and for part of a month, which has no length in Spark. */
export function durationToInterval(duration: Duration): Interval | undefined {
  if (!duration.isValid) return undefined;
  const months = duration.years * 12 + duration.quarters * 3 + duration.months;
  const days = duration.weeks * 7 + duration.days;
  const { hours, minutes, seconds, milliseconds } = duration;
  const ms = (((days % 1) * 24 + hours) * 60 + minutes) * 60_000 + seconds * 1000 + milliseconds;
  if (!Number.isInteger(months) || !Number.isFinite(ms)) return undefined;
  const micros = BigInt(Math.trunc(ms)) * 1000n + BigInt(Math.round((ms % 1) * 1000));
  return { months, days: Math.trunc(days), micros };
}

/** In the largest units that are exact, leaving out those that are zero. */
export function intervalToDuration({ months, days, micros }: Interval): Duration {
  const units = {
    years: Math.trunc(months / 12),
    months: months % 12,
    days,
    hours: Number(micros / MICROS_PER.hours),
    minutes: Number((micros % MICROS_PER.hours) / MICROS_PER.minutes),
    seconds: Number((micros % MICROS_PER.minutes) / MICROS_PER.seconds),
    milliseconds: Number(micros % MICROS_PER.seconds) / 1000,
  };
  return Duration.fromObject(Object.fromEntries(Object.entries(units).filter(([, amount]) => amount !== 0)));
}
