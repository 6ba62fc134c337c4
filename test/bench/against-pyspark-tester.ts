// The same processors in PySpark's own TwsTester. Rounds alternate, and both must give the same rows.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { createInterface } from 'node:readline';
import { TwsTester } from 'tws-tester';
import { startModule } from '../live/python.js';
import { bareMock } from './bare-mock.js';
import { callsOn, median, report, ROUNDS } from './measure.js';
import * as processors from './processors.js';

const CALLS = 50_000;
// The mock shows how much of the time is the processor's own, which no tester can save.
const HARNESSES = { TwsTester: (processor) => new TwsTester(processor), 'a bare Map': bareMock };

async function compare(name, harness) {
  const python = startModule('oracle.unit_tester', name);
  const answers = createInterface({ input: python.stdout })[Symbol.asyncIterator]();
  const step = callsOn(HARNESSES[harness](new processors[name]()));
  const samples = { theirs: [], ours: [] };
  for (let round = 0; round < ROUNDS; round++) {
    python.stdin.write(`${CALLS}\n`);
    const answer = JSON.parse((await answers.next()).value);
    samples.theirs.push(answer.microseconds);
    const start = performance.now();
    let output;
    for (let call = 0; call < CALLS; call++) output = step();
    samples.ours.push(((performance.now() - start) * 1000) / CALLS);
    assert.deepEqual(output, answer.output);
  }
  python.stdin.end();
  const [theirs, ours] = [median(samples.theirs), median(samples.ours)];
  const detail = `${theirs.toFixed(1)} µs ÷ ${ours.toFixed(2)} µs`;
  report(`Calls a second ÷ PySpark's TwsTester: ${name} on ${harness}`, theirs / ours, detail);
}

// On both sides, each processor has a process of its own.
const [, script, chosen, chosenHarness] = process.argv;
if (chosen) await compare(chosen, chosenHarness);
else {
  for (const name of Object.keys(processors))
    for (const harness of Object.keys(HARNESSES))
      execFileSync(process.execPath, [...process.execArgv, script, name, harness], { stdio: 'inherit' });
}
