import { toArray } from '../support/arguments.js';
import { showValue } from '../support/show-value.js';
import { focusOnKey } from '../inspect/explain/finding.js';
import { timeText } from '../inspect/inspected.js';
import { toEpochMs } from '../time/time.js';
import { requireTester, withContext, type MatcherResult } from './report.js';

export function toHaveTimers(subject: unknown, key: unknown, times: Iterable<unknown>): MatcherResult {
  const internals = requireTester('toHaveTimers', subject);
  const id = internals.idOf(key);
  const actual = internals.query.store.timers.list(id);
  const expected = toArray('The times of toHaveTimers', times)
    .map((time) => toEpochMs('A time of toHaveTimers', time))
    .sort((a, b) => a - b);
  const pass = actual.length === expected.length && actual.every((time, index) => time === expected[index]);
  const text = (list: number[]): string => `[${list.map(timeText).join(', ')}]`;
  const headline = (): string =>
    `Expected the timers of key ${showValue(key)} ${pass ? 'not ' : ''}to be ${text(expected)}, but they are ${text(actual)}.`;
  return { pass, message: () => withContext(headline(), internals, focusOnKey(id)) };
}
