import { DateTime, Duration } from 'luxon';
import { expect, test } from 'vitest';
import { expectError, harness } from '../../support/harness.js';

function clockAfter(method, argument) {
  const { tester } = harness(undefined, { timeMode: 'ProcessingTime' });
  tester[method](argument);
  return tester.processingTime;
}

test.each([
  ['1970-01-02', 86_400_000],
  ['1970-01-01T00:01', 60_000],
  ['1970-01-01 00:00:01.5', 1500],
  ['1970-01-01T00:00:00.0019Z', 1],
  ['1970-01-01T00:00:00-01:00', 3_600_000],
  [DateTime.fromMillis(5, { zone: 'Asia/Tokyo' }), 5],
])('the time %s is %d', (time, ms) => {
  expect(clockAfter('setProcessingTime', time)).toBe(ms);
});

test.each([
  '10:30',
  '1000',
  '01/02/2026',
  '2026-02-30',
  1.5,
  NaN,
  2 ** 53,
  null,
  new Date(NaN),
  DateTime.invalid('no'),
])('%s is no time', (time) => {
  expectError(() => clockAfter('setProcessingTime', time), 'INVALID_TIME', 'setProcessingTime()');
});

test.each([
  [{ seconds: 1.005 }, 1005],
  [{ days: 1.5 }, 129_600_000],
  [{ weeks: 1, minutes: -1 }, 604_740_000],
  [{ months: 1 }, 31 * 86_400_000],
])('the duration %o is %d', (units, ms) => {
  expect(clockAfter('advanceProcessingTime', Duration.fromObject(units))).toBe(ms);
});

test.each([
  0.5,
  Infinity,
  undefined,
  new Date(0),
  Duration.invalid('no'),
  Duration.fromObject({ months: 0.5 }),
])('%s is no duration', (duration) => {
  expectError(
    () => clockAfter('advanceProcessingTime', duration),
    'INVALID_DURATION',
    'advanceProcessingTime()',
  );
});
