import { dayAndTime } from '../value-text.js';

const [SECOND, MINUTE, HOUR, DAY] = [1e3, 6e4, 36e5, 864e5];
const MONTH = 30 * DAY;
const times = (unit: number, ...counts: number[]): number[] => counts.map((count) => count * unit);
const STEPS = [
  ...times(1, 1, 2, 5, 10, 20, 50, 100, 200, 500),
  ...[SECOND, MINUTE].flatMap((unit) => times(unit, 1, 2, 5, 10, 15, 30)),
  ...times(HOUR, 1, 2, 3, 6, 12),
  ...times(DAY, 1, 2, 5, 10),
  ...times(MONTH, 1, 2, 3, 6, 12, 24, 60, 120, 240, 600),
];

/** As in messages, small times are a test's own numbers. */
export const isDateLike = (ms: number): boolean => Math.abs(ms) >= 1e11 && Math.abs(ms) < 1e15;

/** The least round duration that is `ms` or more. */
export function roundStep(ms: number): number {
  return STEPS.find((step) => step >= ms) ?? 1200 * MONTH * 10 ** Math.ceil(Math.log10(ms / 1200 / MONTH));
}

/** In the largest unit that divides it. */
export function durationLabel(ms: number): string {
  const [unit, name] = (
    [
      [DAY, 'd'],
      [HOUR, 'h'],
      [MINUTE, 'min'],
      [SECOND, 's'],
    ] as const
  ).find(([size]) => ms % size === 0) ?? [1, 'ms'];
  return ms === 0 ? '0' : `${ms / unit} ${name}`;
}

/** A date has its day only if that is not `day`. */
export function timeLabel(ms: number, day?: string): string {
  // Beside dates, a small time is a date in 1970.
  if (!isDateLike(day && ms ? Math.max(Math.abs(ms), 1e11) : ms)) return durationLabel(ms);
  const [own, time] = dayAndTime(ms);
  return own === day ? time : `${own} ${time}`;
}

/** The round times from `low` to `high` that are at least `least` apart. */
export function ticksOf(low: number, high: number, least: number): [time: number, label: string][] {
  const step = roundStep(least);
  const isDate = isDateLike(low) && isDateLike(high);
  const months = isDate && step >= MONTH ? step / MONTH : 0;
  const ticks: [number, string][] = [];
  const first = months
    ? Math.floor(((new Date(low).getUTCFullYear() - 1970) * 12) / months)
    : Math.ceil(low / step);
  for (let count = 0; count < 99; count++) {
    const time = months ? Date.UTC(1970, (first + count) * months) : (first + count) * step;
    if (time < low || time > high) continue;
    const [day, clock] = isDate
      ? dayAndTime(time)
      : ['', step < SECOND && time ? `${time} ms` : durationLabel(time)];
    ticks.push([
      time,
      months
        ? day.slice(0, months < 12 ? -3 : -6)
        : clock === '00:00'
          ? day
          : isDate && step < MINUTE
            ? clock.padEnd(8, ':00')
            : clock,
    ]);
  }
  return ticks;
}
