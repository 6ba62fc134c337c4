// What do the checks, the undo log and the history cost? Each processor runs in TwsTester and on a bare Map.
import { execFileSync } from 'node:child_process';
import { TwsTester } from 'tws-tester';
import { bareMock } from './bare-mock.js';
import { callsOn, report, timeSteps } from './measure.js';
import * as processors from './processors.js';

function compare(name) {
  const harnesses = [bareMock(new processors[name]()), new TwsTester(new processors[name]())];
  const [mock, ours] = timeSteps(harnesses.map(callsOn), 100_000);
  const detail = `${ours.toFixed(2)} µs ÷ ${mock.toFixed(2)} µs`;
  report(`One test() call ÷ a bare Map: ${name}`, ours / mock, detail);
}

// Each processor has a process of its own.
const [, script, chosen] = process.argv;
if (chosen) compare(chosen);
else {
  for (const name of Object.keys(processors))
    execFileSync(process.execPath, [...process.execArgv, script, name], { stdio: 'inherit' });
}
