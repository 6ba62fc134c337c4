// A small test, here and on real Spark. Both must also give the same rows.
import assert from 'node:assert/strict';
import { StreamTester } from 'tws-tester';
import { askSpark } from '../live/python.js';
import { median, report, timeSteps } from './measure.js';
import job from './bridge/totals.js';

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
