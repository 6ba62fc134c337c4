import { showValue } from '../../support/show-value.js';
import { formatIso } from '../../time/iso.js';
import { DAY } from '../time-zone.js';
import type { CellContext } from './cell-context.js';
import { mismatch } from './convention.js';
import { wholePart } from './number-text.js';
import { textOf, tryNumber, type Scalar } from './read-number.js';
import { dayOf, readTimeText } from './time-text.js';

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
// The years 1 to 9999.
const [EARLIEST, LATEST] = [-62_135_596_800_000, 253_402_300_799_999];

export function readTimestamp(cell: Scalar, column: string, context: CellContext): number {
  const { wall, offsetMs } = readMoment(cell, column, context);
  if (offsetMs !== undefined) return wall - offsetMs;
  const { zone } = context;
  const { epochMs, isCertain } = zone.fromWall(wall);
  if (!isCertain) {
    context.noteOnce(
      'clock change',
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
      /\d:\d\d.* (?![AP]M)[A-Z]{2,5}$/.test(text) && readTimeText(text.replace(/ \w+$/, ''))
        ? 'abbreviates its zone, and zones share abbreviations. Write an offset, or remove it and give --time-zone'
        : 'is not a date or time that exists. Write it like 2026-01-31 or 2026-01-31 09:30:00, or leave it empty',
    );
  }
  const moment = fromNumber(number, text, context);
  if (moment && moment.wall >= EARLIEST && moment.wall <= LATEST) return moment;
  throw mismatch(text, 'is not in the years 1 to 9999. Correct it, or give another --time-unit');
}

function fromNumber(number: string, text: string, { timeUnit }: CellContext): Moment | undefined {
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
