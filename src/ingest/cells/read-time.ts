import { showValue } from '../../support/show-value.js';
import { formatIso } from '../../time/iso.js';
import type { TimeUnit } from '../options.js';
import { DAY } from '../time-zone.js';
import type { CellContext } from './cell-context.js';
import { mismatch } from './convention.js';
import { wholePart } from './number-text.js';
import { textOf, tryNumber, type Scalar } from './read-number.js';
import { dayOf, MAX_TIME_LENGTH, readTimeText } from './time-text.js';

interface Moment {
  /** What the cell's clock shows, as epoch ms in UTC. */
  readonly wall: number;
  readonly micros: number;
  readonly offsetMs: number | undefined;
  readonly isEpoch?: boolean;
}

const DIGITS_TO_MICROS = { s: 6, ms: 3, us: 0, ns: -3 };
// Spreadsheets count days from 30 December 1899.
const SERIAL_OF_1970 = 25_569;
const END_OF_1970 = 365 * DAY;
// The years 1 to 9999.
const [EARLIEST, LATEST] = [-62_135_596_800_000, 253_402_300_799_999];

export function readTimestamp(cell: Scalar, column: string, context: CellContext): number {
  const { wall, micros, offsetMs } = readMoment(cell, column, context);
  if (micros > 0)
    context.note(
      'cut times',
      column,
      () =>
        `${showValue(textOf(cell))} is cut to whole milliseconds, as are other times in ${showValue(column)}.`,
    );
  if (offsetMs !== undefined) return wall - offsetMs;
  const { zone } = context;
  const { epochMs, isCertain } = zone.fromWall(wall);
  if (!isCertain) {
    context.note(
      'changes of the clocks',
      '',
      () =>
        `${showValue(textOf(cell))} falls in a change of the clocks in ${zone.name}. As in Spark, such times take the ` +
        `offset before the change: ${formatIso(epochMs)}Z. An offset in the cell settles it.`,
    );
  }
  return epochMs;
}

export function readLocalTimestamp(cell: Scalar, column: string, context: CellContext): string {
  const moment = readMoment(cell, column, context);
  if (moment.offsetMs === undefined || moment.isEpoch)
    return formatIso(wallOf(moment, context), moment.micros);
  throw mismatch(textOf(cell), 'has an offset, and timestamp_ntz has none. Read the column as a timestamp');
}

export function readDate(cell: Scalar, column: string, context: CellContext): string {
  const moment = readMoment(cell, column, context);
  const wall = wallOf(moment, context);
  if (wall % DAY === 0 && moment.micros === 0) return formatIso(wall).slice(0, 10);
  throw mismatch(textOf(cell), 'has a time of day, and a date has none. Read the column as a timestamp');
}

function wallOf({ wall, isEpoch }: Moment, { zone }: CellContext): number {
  return isEpoch ? zone.toWall(wall) : wall;
}

function readMoment(cell: Scalar, column: string, context: CellContext): Moment {
  const text = textOf(cell);
  const parsed = readTimeText(text);
  if (parsed) {
    const { day, time, usualOrder } = parsed;
    const midnight = typeof day === 'number' ? day : context.dateOrder.choose(column, text, day, usualOrder);
    return { wall: midnight + (time?.ms ?? 0), micros: time?.micros ?? 0, offsetMs: time?.offsetMs };
  }
  const number = tryNumber(cell, column, context);
  if (number === undefined) {
    throw mismatch(
      text,
      text.length <= MAX_TIME_LENGTH &&
        /\d:\d\d.* (?![AP]M)[A-Z]{2,5}$/.test(text) &&
        readTimeText(text.replace(/ \w+$/, ''))
        ? 'abbreviates its zone, and zones share abbreviations. Write an offset, or remove it and give --time-zone'
        : 'is not a date or time that exists. Write it like 2026-01-31 or 2026-01-31 09:30:00, or leave it empty if it may be null',
    );
  }
  const unit = context.timeUnitOf(column);
  const moment = fromNumber(number, text, unit);
  // A count of this size is a recent time in some coarser unit.
  if (moment?.isEpoch && moment.wall < END_OF_1970 && Number(number) >= 1e9)
    context.note(
      'time units',
      column,
      () =>
        `With the unit ${unit}, ${showValue(text)} in ${showValue(column)} is ${formatIso(moment.wall)}Z. ` +
        `If the column has another unit, give it as in --time-unit ${showValue(`${column}=${likelyUnit(Number(number))}`)}.`,
    );
  if (moment && moment.wall >= EARLIEST && moment.wall <= LATEST) return moment;
  throw mismatch(text, 'is not in the years 1 to 9999. Correct it, or give another --time-unit');
}

function likelyUnit(count: number): TimeUnit {
  return count < 1e11 ? 's' : count < 1e14 ? 'ms' : 'us';
}

function fromNumber(number: string, text: string, timeUnit: TimeUnit | undefined): Moment | undefined {
  if (timeUnit === undefined) {
    const [, year, month, day] = /^((?:19|20)\d\d)(\d\d)(\d\d)$/.exec(text) ?? [];
    const wall = year === undefined ? undefined : dayOf(year, Number(month), day!);
    if (wall !== undefined) return { wall, micros: 0, offsetMs: undefined };
  }
  // Thirteen digits of ms are the years 2001 to 2286. In any other unit they are not a time that data has.
  const unit = timeUnit ?? (/^[1-9]\d{12}(\.|$)/.test(number) ? 'ms' : undefined);
  if (unit === undefined) {
    throw mismatch(
      text,
      'is a number where a time is expected. Say what it counts with --time-unit: ' +
        "s, ms, us or ns since 1970, or excel for a spreadsheet's days",
    );
  }
  if (unit === 'excel')
    return { wall: Math.round((Number(number) - SERIAL_OF_1970) * DAY), micros: 0, offsetMs: undefined };
  const total = wholePart(number, DIGITS_TO_MICROS[unit])?.whole;
  if (total === undefined) return undefined;
  const micros = ((total % 1000n) + 1000n) % 1000n;
  return { wall: Number((total - micros) / 1000n), micros: Number(micros), offsetMs: 0, isEpoch: true };
}
