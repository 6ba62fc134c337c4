// The same work in PySpark's own TwsTester, and on real Spark. Both sides must also give the same results.
import assert from 'node:assert/strict';
import { StreamTester, TwsTester } from 'tws-tester';
import { askSpark, outputOfModule } from '../spark/python.js';
import { callsOn, median, report, timeSteps } from './measure.js';
import * as processors from './processors.js';
import job from './totals.js';

for (const [name, Processor] of Object.entries(processors)) {
  const python = JSON.parse(outputOfModule('oracle.unit_tester', name));
  const step = callsOn(new TwsTester(new Processor()));
  const [ours] = timeSteps([step], python.callsARound);
  assert.deepEqual(step(), python.nextOutput);
  const theirs = median(python.microseconds);
  const detail = `${theirs.toFixed(1)} µs ÷ ${ours.toFixed(2)} µs`;
  report(`Calls a second ÷ PySpark's TwsTester: ${name}`, theirs / ours, detail);
}

const batches = Array.from({ length: 20 }, (_, batch) =>
  Array.from({ length: 5 }, (_, row) => ({ k: `key-${(batch + row) % 3}`, amount: row + 0.5 })),
);
function wholeTest() {
  const stream = new StreamTester(job);
  return batches.map((rows) => stream.batch(rows));
}
const [spark] = (await askSpark('short_test', [{ batches, rounds: 4 }])).answers;
assert.deepEqual(wholeTest(), spark.output);
// Spark's first round warms it up.
const [seconds, [ours]] = [median(spark.seconds.slice(1)), timeSteps([wholeTest], 1000)];
const detail = `${seconds.toFixed(1)} s ÷ ${ours.toFixed(0)} µs`;
report("Real Spark's time ÷ ours, for a test of 20 batches", (seconds * 1e6) / ours, detail);
