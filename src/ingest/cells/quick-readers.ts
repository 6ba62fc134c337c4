// Shortcuts for cells as programs write them. Each gives what the full reader would, and leaves any other cell to that.
import { codecFor } from '../../schema/codecs/codec-for.js';
import type { AtomicType } from '../../schema/types/data-type.js';
import { JsonNumber, type Raw } from '../records/record.js';
import { detached } from '../text/detached.js';
import type { CellReader } from './atomic-reader.js';
import type { CellContext } from './cell-context.js';
import { dayOf } from './time-text.js';

const MINUS = 45;
const POINT = 46;
const ZERO = 48;
// A double holds any number of this many digits, and the power of ten below it.
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));
const ISO_TIME = /^[12]\d{3}-\d\d-\d\d[T ](?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{3})?Z?$/;
// Below these there is nothing to compose, and no half of a surrogate pair.
const BEYOND_LATIN = /[^\0-\u02FF]/;

export function withShortcut(
  readFully: CellReader,
  type: AtomicType,
  column: string,
  context: CellContext,
): CellReader {
  switch (type.kind) {
    case 'string':
      return (raw) => (typeof raw === 'string' && !BEYOND_LATIN.test(raw) ? detached(raw) : readFully(raw));
    case 'boolean':
      return (raw) =>
        raw === true || raw === 'true' ? true : raw === false || raw === 'false' ? false : readFully(raw);
    case 'byte':
    case 'short':
    case 'integer':
    case 'long':
      return wholeNumberReader(readFully, type);
    case 'double':
      return doubleReader(readFully, column, context);
    case 'timestamp':
      return timestampReader(readFully, column, context);
    default:
      return readFully;
  }
}

const textOf = (raw: Raw): string =>
  typeof raw === 'string' ? raw : raw instanceof JsonNumber ? raw.text : '';

function wholeNumberReader(readFully: CellReader, type: AtomicType): CellReader {
  const codec = codecFor(type);
  return (raw) => {
    const value = plainNumber(textOf(raw), false);
    return Number.isNaN(value) ? readFully(raw) : codec.decode(codec.encode(value));
  };
}

function doubleReader(
  readFully: CellReader,
  column: string,
  { decimalMark, usualMark }: CellContext,
): CellReader {
  let hasPoint = false;
  return (raw) => {
    const allowsPoint =
      typeof raw !== 'string' || (hasPoint ||= decimalMark.isSettled(column, 'point', usualMark));
    const value = plainNumber(textOf(raw), allowsPoint);
    return Number.isNaN(value) ? readFully(raw) : value;
  };
}

/** Such as -12.5, without a leading zero. NaN for anything else. */
function plainNumber(text: string, allowsPoint: boolean): number {
  const { length } = text;
  if (length === 0) return NaN;
  const start = text.charCodeAt(0) === MINUS ? 1 : 0;
  if (length === start || length - start > EXACT_DIGITS) return NaN;
  let value = 0;
  let decimals = 0;
  for (let at = start; at < length; at++) {
    const code = text.charCodeAt(at);
    if (code >= ZERO && code <= ZERO + 9) value = value * 10 + (code - ZERO);
    else if (code === POINT && allowsPoint && decimals === 0 && at > start && at < length - 1)
      decimals = length - 1 - at;
    else return NaN;
  }
  if (length - start > 1 && text.charCodeAt(start) === ZERO && text.charCodeAt(start + 1) !== POINT)
    return NaN;
  return (start === 1 ? -value : value) / POWERS_OF_TEN[decimals]!;
}

const twoDigits = (text: string, at: number): number =>
  text.charCodeAt(at) * 10 + text.charCodeAt(at + 1) - 11 * ZERO;

function timestampReader(readFully: CellReader, column: string, context: CellContext): CellReader {
  const { zone } = context;
  const countsMs = (context.timeUnitOf(column) ?? 'ms') === 'ms';
  // Rows come roughly in the order of time, so most share their day with the one before.
  let date = NaN;
  let midnight = NaN;
  const epochMsOf = (text: string): number => {
    if (text.length === 13) return countsMs && text.charCodeAt(0) !== MINUS ? plainNumber(text, false) : NaN;
    if (!ISO_TIME.test(text)) return NaN;
    const day =
      ((twoDigits(text, 0) * 100 + twoDigits(text, 2)) * 100 + twoDigits(text, 5)) * 100 + twoDigits(text, 8);
    if (day !== date) {
      date = day;
      midnight = dayOf(text.slice(0, 4), twoDigits(text, 5), text.slice(8, 10)) ?? NaN;
    }
    const seconds = (twoDigits(text, 11) * 60 + twoDigits(text, 14)) * 60 + twoDigits(text, 17);
    const fraction = text.length > 20 ? twoDigits(text, 20) * 10 + text.charCodeAt(22) - ZERO : 0;
    const wall = midnight + seconds * 1000 + fraction;
    // These lengths have the Z.
    if (text.length === 20 || text.length === 24 || Number.isNaN(wall)) return wall;
    const { epochMs, isCertain } = zone.fromWall(wall);
    return isCertain ? epochMs : NaN;
  };
  return (raw) => {
    const epochMs = epochMsOf(textOf(raw));
    return Number.isNaN(epochMs) ? readFully(raw) : new Date(epochMs);
  };
}
