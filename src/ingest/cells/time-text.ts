import type { DateOrder } from '../options.js';
import type { Readings } from './convention.js';

export interface TimeOfDay {
  readonly ms: number;
  /** Beyond `ms`, 0 to 999. */
  readonly micros: number;
  readonly offsetMs: number | undefined;
}

export interface TimeText {
  /** Midnight in UTC, or its readings if that depends on the order of the parts. */
  readonly day: number | Readings<DateOrder, number>;
  readonly usualOrder?: DateOrder;
  readonly hasShortYear?: boolean;
  readonly time?: TimeOfDay;
}

const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
);

/** No way of writing a time takes more, and the patterns would be slow on long runs of spaces. */
export const MAX_TIME_LENGTH = 200;

const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +/i;
const YEAR_FIRST = /^(\d{4})(?:[-/.]|年)(\d\d?)(?:[-/.]|月)(\d\d?)(?!\d)日?/;
const YEAR_LAST = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)(?!\d)/;
const DAY_THEN_NAME = /^(\d\d?)(?:st|nd|rd|th|\.)?[-/ ]?([a-z]{3,9})\.?,?[-/ ]?(\d{4}|\d\d)(?!\d)/i;
const NAME_THEN_DAY = /^([a-z]{3,9})\.?[- ]+(\d\d?)(?:st|nd|rd|th)?,?[- ](\d{4})(?!\d)/i;
const COMPACT = /^(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)(\d\d)/;
// After an offset, Java and JavaScript add the zone's name.
const TIME =
  /^(?:[T:_]|,?\s+(?:at )?)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)?\s*(?:([ap])\.?m\.?)?\s*(?:(Z|UTC|GMT)|(?:UTC|GMT)?([-+])(\d\d?)(?::?(\d\d))?(?: UTC| ?\([\w ]+\)|\[[\w/+-]+\])?)?$/i;

/** Undefined unless the text is a date that exists, with or without a time. */
export function readTimeText(given: string): TimeText | undefined {
  if (given.length > MAX_TIME_LENGTH) return undefined;
  const text = given.replace(WEEKDAY, '').replace(COMPACT, '$1-$2-$3T$4:$5:$6');
  const date = readDate(text);
  if (!date) return undefined;
  const rest = text.slice(date.length);
  const time = rest === '' ? undefined : readTimeOfDay(rest);
  if (rest !== '' && !time) return undefined;
  return { day: date.day, usualOrder: date.usualOrder, hasShortYear: date.hasShortYear, time };
}

function readDate(text: string): (TimeText & { length: number }) | undefined {
  let match: RegExpExecArray | null;
  let day: number | undefined;
  if ((match = YEAR_FIRST.exec(text))) day = dayOf(match[1]!, Number(match[2]), match[3]!);
  else if ((match = DAY_THEN_NAME.exec(text))) day = dayOf(match[3]!, monthOf(match[2]!), match[1]!);
  else if ((match = NAME_THEN_DAY.exec(text))) day = dayOf(match[3]!, monthOf(match[1]!), match[2]!);
  else if ((match = YEAR_LAST.exec(text))) return readNumericDate(match);
  return day === undefined ? undefined : { day, length: match![0].length };
}

function readNumericDate(match: RegExpExecArray): (TimeText & { length: number }) | undefined {
  const [whole, first = '', separator, second = '', last = ''] = match;
  const hasShortYear = last.length === 2;
  const possible = Object.entries({
    dmy: dayOf(last, Number(second), first),
    mdy: dayOf(last, Number(first), second),
    ymd: hasShortYear && first.length === 2 ? dayOf(first, Number(second), last) : undefined,
  }).filter(([, day]) => day !== undefined);
  if (possible.length === 0) return undefined;
  // 03/03/2026 needs no order, and shows none.
  const isSame = possible.length > 1 && possible.every(([, day]) => day === possible[0]![1]);
  return {
    day: isSame ? possible[0]![1]! : Object.fromEntries(possible),
    // No country writes the month first with dots.
    usualOrder: separator === '.' && !hasShortYear ? 'dmy' : undefined,
    hasShortYear,
    length: whole.length,
  };
}

function monthOf(name: string): number {
  return MONTHS.findIndex((month) => month.startsWith(name.toLowerCase())) + 1;
}

/** As in POSIX, a year of two digits lies in 1969 to 2068. */
export function dayOf(yearText: string, month: number, dayText: string): number | undefined {
  const [year, day] = [Number(yearText), Number(dayText)];
  const date = new Date(0);
  date.setUTCFullYear(yearText.length > 2 ? year : year + (year < 69 ? 2000 : 1900), month - 1, day);
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? date.getTime() : undefined;
}

function readTimeOfDay(text: string): TimeOfDay | undefined {
  const match = TIME.exec(text);
  if (!match) return undefined;
  const [, hourText, minute, second = 0, fraction = '', half, utc, sign, offsetHours, offsetMinutes = 0] =
    match;
  let hour = Number(hourText);
  if (hour > (half ? 12 : 23) || Number(minute) > 59 || Number(second) > 59) return undefined;
  if (Number(offsetHours) > 18 || Number(offsetMinutes) > 59) return undefined;
  if (half) hour = (hour % 12) + (half.toLowerCase() === 'p' ? 12 : 0);
  const micros = Number(fraction.padEnd(6, '0').slice(0, 6));
  const offset = (Number(offsetHours) * 60 + Number(offsetMinutes)) * 60_000;
  return {
    ms: ((hour * 60 + Number(minute)) * 60 + Number(second)) * 1000 + Math.floor(micros / 1000),
    micros: micros % 1000,
    offsetMs: utc ? 0 : sign ? (sign === '-' ? -offset : offset) : undefined,
  };
}
