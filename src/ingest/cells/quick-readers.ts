// Shortcuts for cells as programs write them. Each gives what the full reader would, or undefined to leave it to that.
import type { AtomicType } from '../../schema/types/data-type.js';
import type { CellContext } from './cell-context.js';
import { dayOf } from './time-text.js';

type QuickReader = (text: string, isJsonNumber: boolean) => unknown;

const [MINUS, POINT, ZERO] = [45, 46, 48];
// A double holds any number of this many digits, and the power of ten below it.
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));
const ISO_TIME = /^[1-9]\d{3}-\d\d-\d\d[T ](?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{3})?Z?$/;

export function quickReader(
  { kind }: AtomicType,
  column: string,
  context: CellContext,
): QuickReader | undefined {
  if (kind === 'long' || kind === 'integer' || kind === 'short' || kind === 'byte')
    return (text) => plainNumber(text, false);
  if (kind === 'boolean') return (text) => (text === 'true' ? true : text === 'false' ? false : undefined);
  if (kind === 'timestamp') return timestampReader(column, context);
  if (kind !== 'double' && kind !== 'float') return undefined;
  let hasPoint = false;
  return (text, isJsonNumber) =>
    plainNumber(
      text,
      isJsonNumber || (hasPoint ||= context.decimalMark.isSettled(column, 'point', context.usualMark)),
    );
}

/** Such as -12.5, without a leading zero. */
function plainNumber(text: string, allowsPoint: boolean): number | undefined {
  const { length } = text;
  const start = text.charCodeAt(0) === MINUS ? 1 : 0;
  if (length === start || length - start > EXACT_DIGITS) return undefined;
  let value = 0;
  let point = length - 1;
  for (let at = start; at < length; at++) {
    const digit = text.charCodeAt(at) - ZERO;
    if (digit >= 0 && digit <= 9) value = value * 10 + digit;
    else if (digit === POINT - ZERO && allowsPoint && at > start && at < point && point === length - 1)
      point = at;
    else return undefined;
  }
  if (text.charCodeAt(start) === ZERO && length - start > 1 && text.charCodeAt(start + 1) !== POINT)
    return undefined;
  return (start === 1 ? -value : value) / POWERS_OF_TEN[length - 1 - point]!;
}

function timestampReader(column: string, context: CellContext): QuickReader {
  const countsMs = (context.timeUnitOf(column) ?? 'ms') === 'ms';
  const digitsAt = (text: string, at: number): number =>
    (text.charCodeAt(at) - ZERO) * 10 + text.charCodeAt(at + 1) - ZERO;
  let date = 0;
  let midnight: number | undefined;
  return (text) => {
    if (text.length === 13 && countsMs && text.charCodeAt(0) !== MINUS) return plainNumber(text, false);
    if (!ISO_TIME.test(text)) return undefined;
    const thisDate =
      ((digitsAt(text, 0) * 100 + digitsAt(text, 2)) * 100 + digitsAt(text, 5)) * 100 + digitsAt(text, 8);
    if (thisDate !== date)
      [date, midnight] = [thisDate, dayOf(text.slice(0, 4), digitsAt(text, 5), text.slice(8, 10))];
    if (midnight === undefined) return undefined;
    const seconds = (digitsAt(text, 11) * 60 + digitsAt(text, 14)) * 60 + digitsAt(text, 17);
    const wall =
      midnight +
      seconds * 1000 +
      (text.length > 20 ? digitsAt(text, 20) * 10 + text.charCodeAt(22) - ZERO : 0);
    if (text.endsWith('Z')) return wall;
    const { epochMs, isCertain } = context.zone.fromWall(wall);
    return isCertain ? epochMs : undefined;
  };
}
