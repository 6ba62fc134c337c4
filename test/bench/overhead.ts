// What do the checks, the undo log and the history cost? One processor runs in TwsTester and on a bare Map.
import { TwsTester } from 'tws-tester';
import { bareMock } from './bare-mock.js';
import { callsOn, report, timeSteps } from './measure.js';
import { Totals } from './processors.js';

const [mock, ours] = timeSteps([bareMock(new Totals()), new TwsTester(new Totals())].map(callsOn), 100_000);
report('One test() call ÷ a bare Map mock', ours / mock, `${ours.toFixed(2)} µs ÷ ${mock.toFixed(2)} µs`);
