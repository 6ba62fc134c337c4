import { Duration } from 'luxon';
import { fromBase64 } from '../../support/base64.js';
import { showValue } from '../../support/show-value.js';
import { codecFor } from '../../schema/codecs/codec-for.js';
import { Mismatch } from '../../schema/codecs/codec.js';
import type { AtomicType } from '../../schema/types/data-type.js';
import { intervalToDuration } from '../../time/duration.js';
import { expandIntervalLiteral } from '../../time/interval-literal.js';
import { parseInterval } from '../../time/interval.js';
import { rawText } from '../records/raw-text.js';
import { JsonNumber, type Raw } from '../records/record.js';
import { detached } from '../text/detached.js';
import type { CellContext } from './cell-context.js';
import { mismatch } from './convention.js';
import { wholePart } from './number-text.js';
import { withShortcut } from './quick-readers.js';
import { readDouble, readNumber, readWhole, textOf, type Scalar } from './read-number.js';
import { readDate, readLocalTimestamp, readTimestamp } from './read-time.js';

export type CellReader = (raw: Raw) => unknown;
type ScalarReader = (cell: Scalar, column: string, context: CellContext) => unknown;

/** How programs write "no value". In a string column, these are text. */
export const NO_VALUE = /^(|null|none|n\/a|#n\/a|na|nat|\\N)$/i;

// Accents and Korean vowels as separate characters, as macOS writes them.
// eslint-disable-next-line no-misleading-character-class
const DECOMPOSED = /[\u0300-\u036F\u1161-\u1175\u3099\u309A]/;

const READERS: Partial<Record<AtomicType['kind'], ScalarReader>> = {
  boolean: readBoolean,
  byte: readWhole,
  short: readWhole,
  integer: readWhole,
  long: readWhole,
  float: readDouble,
  double: readDouble,
  decimal: readNumber,
  date: readDate,
  timestamp: readTimestamp,
  timestamp_ntz: readLocalTimestamp,
  binary: readBase64,
  interval: readInterval,
  dayTimeInterval: readInterval,
  yearMonthInterval: readInterval,
};

export function atomicReader(type: AtomicType, column: string, context: CellContext): CellReader {
  const isText = ['string', 'char', 'varchar'].includes(type.kind);
  const read = withShortcut(
    isText ? textReader(type, context) : scalarReader(type, column, context),
    type,
    column,
    context,
  );
  const keys = context.settings.inferredKeys;
  return !isText && keys?.covers(column) ? keys.guard(column, read) : read;
}

function textReader(type: AtomicType, context: CellContext): CellReader {
  const codec = codecFor(type);
  return (raw) => (raw === null ? null : codec.encode(readString(raw, context)));
}

function scalarReader(type: AtomicType, column: string, context: CellContext): CellReader {
  const codec = codecFor(type);
  const read = READERS[type.kind];
  return (raw) => {
    if (raw === null) return null;
    if (typeof raw === 'object' && !(raw instanceof JsonNumber)) throw wrongShape(raw, type.simpleString());
    const cell = raw instanceof JsonNumber ? raw : String(raw).trim();
    // Base64 can spell any word.
    if (typeof cell === 'string' && type.kind !== 'binary' && meansNull(cell, column, context)) return null;
    const given = read ? read(cell, column, context) : textOf(cell);
    const value = codec.decode(codec.encode(given));
    if (type.kind === 'decimal' && !wholePart(given as string, type.scale)?.isExact)
      context.note(
        'rounding',
        column,
        () =>
          `${showValue(textOf(cell))} is rounded to fit ${type.simpleString()}, as are others in ${showValue(column)}.`,
      );
    return value;
  };
}

/** Whether the text stands for null, in a column that is not of strings. */
export function meansNull(text: string, column: string, context: CellContext): boolean {
  if (text === '') return true;
  if (context.isVerbatim || !NO_VALUE.test(text)) return false;
  context.note(
    'words for null',
    column,
    () => `${showValue(text)} is read as null, as are such words elsewhere in ${showValue(column)}.`,
  );
  return true;
}

export function wrongShape(raw: Raw, expected: string): Mismatch {
  const text = rawText(raw);
  const shown = text.length > 60 ? `${text.slice(0, 60)}...` : text;
  return new Mismatch('BAD_CELL', `is ${shown}, which does not fit ${expected}. Correct it, or the schema.`);
}

/** As in Spark, a string column takes any JSON value as its text. */
function readString(raw: Raw, context: CellContext): string {
  if (typeof raw !== 'string') return detached(rawText(raw));
  const composed = context.isVerbatim || !DECOMPOSED.test(raw) ? raw : raw.normalize();
  if (composed !== raw) noteComposed(raw, context);
  return detached(composed);
}

function noteComposed(text: string, context: CellContext): void {
  context.note(
    'accents',
    '',
    () =>
      `${showValue(text)} has accents as separate characters. They are composed (NFC), here and below, which Spark does not do. --verbatim keeps them.`,
  );
}

function readBoolean(cell: Scalar): boolean {
  const text = textOf(cell);
  if (/^(true|t|yes|y|1)$/i.test(text)) return true;
  if (/^(false|f|no|n|0)$/i.test(text)) return false;
  throw mismatch(text, 'is not a boolean. Write true or false, or leave it empty if it may be null');
}

function readBase64(cell: Scalar): Uint8Array {
  const text = textOf(cell);
  const digits = /^([\w+/-]*)={0,2}$/.exec(text)?.[1]!.replaceAll('-', '+').replaceAll('_', '/');
  if (digits !== undefined && digits.length % 4 !== 1) return fromBase64(digits);
  throw mismatch(text, 'is not Base64. Write binary values in Base64');
}

function readInterval(cell: Scalar): Duration {
  const text = textOf(cell);
  try {
    if (/^-?P/.test(text)) return Duration.fromISO(text);
    return intervalToDuration(parseInterval('The cell', expandIntervalLiteral('The cell', text)));
  } catch {
    throw mismatch(text, "is not an interval. Write it like '90 seconds' or PT90S");
  }
}
