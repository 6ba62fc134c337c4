import { expect, test } from 'vitest';
import { StreamTester } from 'tws-tester';
import { sensorSummary } from './sensor-summary.js';

const readings = (...values: (number | null)[]) => values.map((celsius) => ({ sensor: 'roof', celsius }));

test('the mean runs over batches, and skips missing readings', () => {
  const stream = new StreamTester(sensorSummary);
  expect(stream.batch(readings(null))).toEqual([]);
  stream.batch(readings(-10, null, 20));
  expect(stream.batch(readings(5))).toEqual([{ sensor: 'roof', mean: 5, peak: 20, silent: false }]);
});

test('a sensor is given up strictly after its minute', () => {
  const stream = new StreamTester(sensorSummary);
  stream.batch(readings(-4));
  expect(stream.advanceProcessingTime('1 minute')).toEqual([]);
  expect(stream.advanceProcessingTime(1)).toEqual([{ sensor: 'roof', mean: -4, peak: -4, silent: true }]);
  expect(stream.peekValueState('state', 'roof')).toBeUndefined();
});
