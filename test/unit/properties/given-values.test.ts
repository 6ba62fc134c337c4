import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { defineProcessor, readStream, transformWithState } from 'tws-tester';
import { arbitraryStream, checkJob } from 'tws-tester/fast-check';
import { expectError } from '../../support/harness.js';
import { BANNED } from './outside.js';
import { failureOf, keyedJob, shrunk } from './support.js';

const echo = (_key, rows) => rows;
const orders = keyedJob('status string, cents int not null', (_key, rows) =>
  [...rows].filter(({ status }) => status !== 'VOID'),
);
const withoutSchema = transformWithState({
  processor: defineProcessor({ handleInputRows: echo }),
  groupBy: 'k',
});

/** The rows of each stream that a short search tries. */
function streamsOf(job, options) {
  const streams = new Map();
  const invariant = ({ stream, rows }) => void streams.set(stream, (streams.get(stream) ?? []).concat(rows));
  checkJob(job, { seed: 1, numRuns: 20, properties: [], invariant, ...options });
  return [...streams.values()];
}
const valuesOf = (rows, column) => new Set(rows.map((row) => row[column]));

describe('values', () => {
  test('are all that their column takes, while the others are generated', () => {
    const rows = streamsOf(orders, { values: { status: ['x1', null], k: ['u1'] } }).flat();
    expect([valuesOf(rows, 'status'), valuesOf(rows, 'k')]).toEqual([new Set(['x1', null]), new Set(['u1'])]);
    expect(valuesOf(rows, 'cents').size).toBeGreaterThan(20);
  });

  test('from an arbitrary are shrunk by it', () => {
    const options = { values: { cents: fc.integer({ min: 1e6, max: 2e6 }) } };
    const invariant = ({ rows }) => rows.every(({ cents }) => cents < 1_234_567);
    expect(shrunk(orders, 'cents', { ...options, invariant })).toEqual([1_234_567]);
  });

  test.each(['values', 'row'])('that an arbitrary in %s makes unique are never repeated', (option) => {
    let count = 0;
    const status = fc.nat().map(() => `s${count++}`);
    for (const rows of streamsOf(
      orders,
      option === 'row' ? { row: fc.record({ status, cents: fc.nat(9) }) } : { values: { status } },
    ))
      expect(valuesOf(rows, 'status').size).toBe(rows.length);
  });

  test('are enough for a job without a schema, and reach arbitraryStream', () => {
    const streams = fc.sample(arbitraryStream(withoutSchema, { values: { page: ['/', '/docs'] } }), {
      seed: 1,
      numRuns: 5,
    });
    const rows = streams.flat().flatMap((batch) => batch.rows);
    expect(valuesOf(rows, 'page')).toEqual(new Set(['/', '/docs']));
  });

  test('that cannot be meant are refused', () => {
    const check = (values) => () => checkJob(orders, { values });
    expectError(check({ stauts: ['a'] }), 'UNKNOWN_OPTION', "'status'");
    expectError(check({ status: [] }), 'INVALID_ARGUMENT', 'values.status');
    expectError(check({ status: 'PAID' }), 'INVALID_ARGUMENT', 'values.status');
    expectError(check({ cents: ['ten'] }), 'FIELD_DATA_TYPE_UNACCEPTABLE', "column 'cents'");
    expectError(check({ cents: [null] }), 'FIELD_NOT_NULLABLE', "column 'cents'");
    expectError(check(['a']), 'INVALID_ARGUMENT');
  });
});

describe('examples', () => {
  test("keep the form of their text, gain the job's words, and have their numbers varied", () => {
    const rows = streamsOf(orders, { examples: [{ k: 'ord-007', status: 'NEW', cents: 123_456 }] }).flat();
    expect(valuesOf(rows, 'status')).toEqual(new Set(['NEW', 'VOID']));
    expect([...valuesOf(rows, 'k')].filter((k) => !/^ord-\d{3}$/.test(k))).toEqual([]);
    expect(valuesOf(rows, 'k').size).toBeGreaterThan(1);
    expect([...valuesOf(rows, 'cents')]).toEqual(expect.arrayContaining([0, 123_455, 123_456, 123_457]));
  });

  test('gain what the job looks a column up in, but no made-up text', () => {
    const job = keyedJob('code string', (_key, rows) =>
      [...rows].filter(({ code }) => BANNED.has(code) || code.split('-').length !== 2),
    );
    const rows = streamsOf(job, { examples: [{ k: 'u', code: 'x-y' }] }).flat();
    expect(valuesOf(rows, 'code')).toEqual(new Set(['x-y', 'zq-17']));
  });

  test('stand in for a schema', () => {
    const rows = streamsOf(withoutSchema, { examples: [{ k: 'u', n: 5, isNew: true }] }).flat();
    expect(valuesOf(rows, 'isNew')).toEqual(new Set([true, false]));
  });

  test.each([
    ['text', '2026-03-01T10:00:00Z'],
    ['a number', Date.UTC(2026, 2, 1, 10)],
  ])('are varied inside JSON, with a time that is %s', (_name, ts) => {
    const job = readStream('value string')
      .map(({ value }) => JSON.parse(value), 'user string, cents long, ts timestamp')
      .withWatermark('ts', '1 minute')
      .groupBy('user')
      .window('ts', '1 hour')
      .agg({ cents: 'sum(cents)' });
    const examples = [{ value: JSON.stringify({ user: 'ada', cents: 5, ts }) }];
    const messages = streamsOf(job, { examples })
      .flat()
      .map(({ value }) => JSON.parse(value));
    expect(new Set(messages.map((message) => typeof message.ts))).toEqual(new Set([typeof ts]));
    expect(valuesOf(messages, 'user')).toEqual(new Set(['ada']));
    expect(valuesOf(messages, 'cents').size).toBeGreaterThan(10);
    expect(checkJob(job, { examples, seed: 1, numRuns: 20 }).lateRows).toBeGreaterThan(0);
  });

  test('go to their own source', () => {
    const source = (name) => readStream('user string', { name });
    const invariant = ({ rows }) => rows.b.length === 0;
    const { batches } = failureOf(source('a').union(source('b')), {
      examples: { b: [{ user: 'ada' }] },
      invariant,
    });
    expect(batches.map(({ rows }) => rows)).toEqual([{ a: [], b: [{ user: 'ada' }] }]);
  });

  test('that cannot be meant are refused', () => {
    const check = (options) => () => checkJob(orders, options);
    expectError(check({ examples: [] }), 'INVALID_ARGUMENT', 'one or more rows');
    expectError(check({ examples: { k: 'a' } }), 'INVALID_ARGUMENT', 'an array of rows');
    expectError(
      check({ examples: [{ k: 'a', cents: 'ten' }] }),
      'FIELD_DATA_TYPE_UNACCEPTABLE_WITH_NAME',
      'Example 0',
    );
    expectError(
      check({ examples: [{ cents: 1 }], row: fc.constant({}) }),
      'INVALID_ARGUMENT',
      'one of the two',
    );
  });
});

test("a defined processor's input schema is enough to make rows", () => {
  const processor = defineProcessor({ inputStructType: 'page string', handleInputRows: echo });
  const rows = streamsOf(transformWithState({ processor, groupBy: 'user' })).flat();
  expect(Object.keys(rows[0])).toEqual(['user', 'page']);
});
