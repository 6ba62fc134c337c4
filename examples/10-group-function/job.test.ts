import { expect, test } from 'vitest';
import { applyInPandasWithState, StreamTester, TestGroupState } from 'tws-tester';
import 'tws-tester/vitest';
import job, { query, summarize, type Totals } from './job.js';
import { firstFrameOnly } from './mistake.js';

const readings = (...values: (number | null)[]) => values.map((celsius) => ({ sensor: 'roof', celsius }));
const report = (mean: number | null, peak: number | null, silent = false) => [
  { sensor: 'roof', mean, peak, silent },
];

test('a group function can be called as it is, with frames of columns and a state made for the test', () => {
  const state = TestGroupState.create<Totals>({
    optionalState: { count: 2, sum: 10, peak: 8 },
    timeoutConf: 'ProcessingTimeTimeout',
    batchProcessingTimeMs: 5000,
  });
  const frame = { sensor: ['roof', 'roof'], celsius: [4, 6] };

  expect([...summarize('roof', [frame], state)]).toEqual([
    { sensor: ['roof'], mean: [5], peak: [8], silent: [false] },
  ]);
  expect(state.get()).toEqual({ count: 4, sum: 20, peak: 8 });
  expect(state.getTimeoutTimestampMs()).toBe(65_000);
});

test('in a job the mean runs over batches, and a missing reading is not a zero', () => {
  const stream = new StreamTester(job);

  expect(stream.batch(readings(null))).toEqual(report(null, null));
  expect(stream.batch(readings(-10, null, -2))).toEqual(report(-6, -2));
  expect(stream.batch(readings(18))).toEqual(report(2, 18));
});

test('each row puts the timeout off, and unlike a timer it fires only after its deadline', () => {
  const stream = new StreamTester(job);
  stream.batch(readings(-4));
  stream.advanceProcessingTime('40 seconds');
  stream.batch(readings(null));

  expect(stream.advanceProcessingTime('1 minute')).toEqual([]);
  expect(stream.advanceProcessingTime(1)).toEqual(report(-4, -4, true));
  expect(stream).toBeDrained();
});

test("the usual mistake: taking the first frame for all of a key's rows", () => {
  const run = (func: typeof summarize, maxRecordsPerBatch?: number) =>
    new StreamTester(applyInPandasWithState({ ...query, func, maxRecordsPerBatch })).batch(
      readings(1, 3, 20),
    );

  // Frames are cut at 10,000 rows, so an ordinary test has only one, and passes.
  expect(run(firstFrameOnly)).toEqual(report(8, 20));
  // Cut at two rows, as a busy day cuts them at 10,000, it misses the hottest reading.
  expect(run(firstFrameOnly, 2)).toEqual(report(2, 3));
  expect(run(summarize, 2)).toEqual(report(8, 20));
});
