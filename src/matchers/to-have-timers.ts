import { holderOfTimers } from '../inspect/find-holder.js';
import { focusOnId } from '../inspect/focus.js';
import { timeText } from '../schema/show/phrases.js';
import { toArray } from '../support/arguments.js';
import { showValue } from '../support/show-value.js';
import { toEpochMs } from '../time/time.js';
import { requireTester, withContext, type MatcherResult } from './report.js';

export function toHaveTimers(subject: unknown, key: unknown, times: Iterable<unknown>): MatcherResult {
  const internals = requireTester('toHaveTimers', subject);
  const holder = holderOfTimers(internals, 'toHaveTimers');
  const id = holder.keys.idOf(key);
  const actual = holder.store.timers.list(id);
  const expected = toArray('The times of toHaveTimers', times)
    .map((time) => toEpochMs('A time of toHaveTimers', time))
    .sort((a, b) => a - b);
  const pass = actual.length === expected.length && actual.every((time, index) => time === expected[index]);
  const text = (list: number[]): string => `[${list.map(timeText).join(', ')}]`;
  const headline = (): string =>
    `Expected the timers of key ${showValue(key)} ${pass ? 'not ' : ''}to be ${text(expected)}, but they are ${text(actual)}.`;
  return { pass, message: () => withContext(headline(), internals, focusOnId(holder, id)) };
}
