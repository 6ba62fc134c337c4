// What do the checks, the undo log and the history cost? One processor runs in TwsTester and on a bare Map.
import { TwsTester } from 'tws-tester';
import { timeSteps } from './measure.js';

const KEYS = Array.from({ length: 10_000 }, (_, index) => `key-${index}`);
const ROWS = [{ amount: 5 }];

class Totals {
  init(handle) {
    this.totals = handle.getValueState('totals', 'count long, sum double');
  }

  *handleInputRows(key, rows) {
    let { count, sum } = this.totals.get() ?? { count: 0, sum: 0 };
    for (const { amount } of rows) [count, sum] = [count + 1, sum + amount];
    this.totals.update({ count, sum });
    yield { key, count, sum };
  }
}

function bareMock() {
  const [values, processor] = [new Map(), new Totals()];
  let current;
  processor.init({
    getValueState: () => ({ get: () => values.get(current), update: (value) => values.set(current, value) }),
  });
  return { test: (key, rows) => [...processor.handleInputRows((current = key), rows)] };
}

const stepOn =
  (tester, calls = 0) =>
  () =>
    tester.test(KEYS[calls++ % KEYS.length], ROWS);
const [mock, short, usual] = timeSteps(
  [bareMock(), new TwsTester(new Totals(), { history: 1 }), new TwsTester(new Totals())].map((tester) =>
    stepOn(tester),
  ),
  50_000,
);
console.log(
  `One test() call: ${usual.toFixed(2)} µs, ${(usual / mock).toFixed(1)} times a bare Map mock, and ${(usual / short).toFixed(2)} times history: 1.`,
);
