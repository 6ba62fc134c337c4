// A sample is never changed or removed: every later version must open it.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { StreamTester } from 'tws-tester';
import { at, fromMessages, message } from '../../../support/click-query.js';
import { everyValue, sampleJob } from './sample-job.js';

// It was saved under avro with 4 partitions, after two batches:
//   at 1000, with the profile 'visits int, name string': ada (event time 50) and null (40);
//   at 1030, with the profile 'visits long' and 'old' dropped: ada (70).
test('format version 1 opens whole', () => {
  const checkpoint = JSON.parse(readFileSync(new URL('version-1.json', import.meta.url), 'utf8'));
  const stream = new StreamTester(sampleJob('name string, visits double', ['old']), { checkpoint });
  const [ada, nobody] = [
    ['ada', new Date(0)],
    [null, new Date('1970-01-02')],
  ];

  expect([stream.processingTime, stream.watermark]).toEqual([1030, 60]);
  expect(stream.stateMetadata()).toMatchObject([{ numPartitions: 4, maxBatchId: 1 }]);
  for (const key of [ada, nobody]) {
    expect(stream.peekValueState('every', key)).toStrictEqual(everyValue);
    expect(stream.peekValueState('profile', key)).toEqual({ name: 'Ada', visits: 1 });
  }
  expect(stream.peekListState('recent', ada)).toEqual([1000, 1030]);
  expect(stream.peekTimers(ada)).toEqual([1100, 1130]);

  expect(stream.batch([], { processingTime: 1100 })).toEqual(
    expect.arrayContaining([ada, nobody].map((key) => ({ key, expiry: 1100 }))),
  );
  expect(stream.peekListState('recent', ada)).toEqual([1030]);
  expect(stream.peekMapState('scores', ada)).toEqual(new Map([[{ a: 1030, b: null }, 1.5]]));
  expect(stream.checkpoint().parentId).toBe(checkpoint.id);
});

// It was saved with 3 partitions, after process() on each of these, as (user, id, minute):
//   (u1, 1, 2) and (u1, 3, 5); then (u2, 4, 20); then (u1, 5, 30).
test('format version 2 opens whole', () => {
  const checkpoint = JSON.parse(readFileSync(new URL('version-2.json', import.meta.url), 'utf8'));
  const stream = new StreamTester(fromMessages, { checkpoint });
  expect(stream.watermark).toBe(+at(29));
  expect(stream.stateMetadata().map(({ numPartitions }) => numPartitions)).toEqual([3, 3, 3]);

  const window = { start: at(0), end: at(60) };
  expect(stream.process([message('u1', 5, 30), message('u3', 6, 61)])).toEqual(
    expect.arrayContaining([
      { window, user: 'u1', sessions: 2, pages: 3 },
      { window, user: 'u2', sessions: 1, pages: 1 },
    ]),
  );
});
