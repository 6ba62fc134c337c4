// What do the checks, the undo log and the history cost? One processor runs in TwsTester and on a bare Map.
import { TwsTester } from 'tws-tester';
import { callsOn, report, timeSteps } from './measure.js';
import { Totals } from './processors.js';

function bareMock() {
  const [values, processor] = [new Map(), new Totals()];
  let current;
  processor.init({
    getValueState: () => ({ get: () => values.get(current), update: (value) => values.set(current, value) }),
  });
  return { test: (key, rows) => [...processor.handleInputRows((current = key), rows)] };
}

const [mock, ours] = timeSteps([bareMock(), new TwsTester(new Totals())].map(callsOn), 100_000);
report('One test() call ÷ a bare Map mock', ours / mock, `${ours.toFixed(2)} µs ÷ ${mock.toFixed(2)} µs`);
