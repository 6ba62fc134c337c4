import { expect, test } from 'vitest';
import { readStream, StreamTester } from 'tws-tester';

const events = readStream('id string, kind string, ts timestamp');
const event = (id, kind, ms) => ({ id, kind, ts: new Date(ms) });

test('a step that lets nothing through is named, and one that lets something through is not', () => {
  const stream = new StreamTester(events.filter(({ kind }) => kind === 'open'));
  stream.batch([event('a', 'open', 1), event('b', 'reply', 1)]);
  stream.batch([event('a', 'reply', 2), event('b', 'reply', 2)]);
  expect(stream.explain()).toBe('In batch 1, filter() was given 2 rows, and gave none.');
});

test("one column's value finds what a dedupe by several columns dropped", () => {
  const stream = new StreamTester(
    events.withWatermark('ts', 0).dropDuplicatesWithinWatermark(['id', 'kind']),
  );
  stream.process([event('a', 'open', 9000)]);
  stream.process([event('b', 'reply', 1000)]);
  expect(stream.explain({ key: 'b' })).toMatch(/late/);
  expect(stream.explain({ key: 'a' })).not.toMatch(/late/);
});

test('an aggregate with distinct is refused as such', () => {
  expect(() => events.groupBy('kind').agg({ ids: 'count(distinct id)' })).toThrow('use dropDuplicates()');
});
