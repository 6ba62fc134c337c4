import type { DateTime } from 'luxon';
import { showValue } from '../support/show-value.js';
import { TwsError } from '../support/tws-error.js';
import { isDate, isDateTime } from '../support/value-kinds.js';
import { parseIso } from './iso.js';

/** Epoch milliseconds, a `Date`, a luxon `DateTime` or an ISO string (UTC unless it has an offset). */
export type TimeLike = number | Date | DateTime | string;

export const TIME_FORMS =
  "whole epoch milliseconds, a Date, a luxon DateTime or an ISO string such as '2026-01-31T09:30:00Z'";

export function tryEpochMs(time: unknown): number | undefined {
  let ms: number | undefined;
  if (typeof time === 'number') ms = time;
  else if (typeof time === 'string') ms = parseIso(time)?.epochMs;
  else if (isDate(time)) ms = time.getTime();
  else if (isDateTime(time)) ms = time.toMillis();
  // Adding 0 turns -0 into 0.
  return ms !== undefined && Number.isSafeInteger(ms) ? ms + 0 : undefined;
}

/** `what` names the value in an error. Pass a function if that name costs something to build. */
export function toEpochMs(what: string | (() => string), time: unknown): number {
  const ms = tryEpochMs(time);
  if (ms !== undefined) return ms;
  throw new TwsError(
    'INVALID_TIME',
    `${typeof what === 'string' ? what : what()} is ${showValue(time)}, which is not a time. Give ${TIME_FORMS}.`,
  );
}
