import * as fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { StreamTester, transformWithState } from 'tws-tester';
import { arbitraryRow, arbitraryStream, arbitraryValue, checkJob } from 'tws-tester/fast-check';
import { RunningCount } from '../../support/processors/running-count.js';
import { sensorSummary } from '../../support/processors/sensor-summary.js';
import { SessionTracker } from '../../support/processors/session-tracker.js';
import { typedValues } from '../schema/arbitraries.js';
import { errorOf, expectError, jobOf, throughSchema } from '../../support/harness.js';
import { plantedBugs } from './planted-bugs.js';

const clicks = { groupBy: 'user', inputStructType: 'user string, page string' };
const counting = transformWithState({ ...clicks, processor: () => new RunningCount() });
const sessions = transformWithState({
  ...clicks,
  processor: () => new SessionTracker(),
  timeMode: 'ProcessingTime',
});

describe('arbitraries', () => {
  test.each([{}, { nulls: false, extremes: false }])(
    'with %o, rows of any schema fit it and read back unchanged',
    (options) => {
      const property = fc.property(typedValues().struct, fc.integer(), ({ type }, seed) => {
        for (const row of fc.sample(arbitraryRow(type, options), { seed, numRuns: 5 }))
          expect(throughSchema(type, row)).toEqual(row);
      });
      fc.assert(property, { seed: 3, numRuns: 300 });
    },
  );

  test('values reach null and the ends of their range, unless asked not to', () => {
    const sample = (options) =>
      fc.sample(arbitraryValue('n tinyint', options), { seed: 1, numRuns: 500 }).map(({ n }) => n);
    expect(sample()).toEqual(expect.arrayContaining([null, -128, 127]));
    expect(sample({ nulls: false, extremes: false }).filter((n) => n === null || n < -5)).toEqual([]);
  });

  test('streams have few keys, and equal, out-of-order and late times', () => {
    const job = jobOf(undefined, { timeMode: 'EventTime', watermark: { column: 'ts', delay: 10 } });
    const seen = new Set();
    for (const batches of fc.sample(arbitraryStream(job, { row: fc.record({ k: fc.uuid() }), maxKeys: 2 }), {
      seed: 1,
      numRuns: 100,
    })) {
      const rows = batches.flatMap((batch) => batch.rows);
      expect(new Set(rows.map(({ k }) => k)).size).toBeLessThanOrEqual(2);
      rows.slice(1).forEach(({ ts }, index) => seen.add(Math.sign(ts - rows[index].ts)));
      const stream = new StreamTester(job);
      for (const batch of batches) if (stream.batch(batch.rows).length < batch.rows.length) seen.add('late');
    }
    expect(seen).toEqual(new Set([-1, 0, 1, 'late']));
  });

  test("clock moves land on and beside the job's own timers", () => {
    const distances = new Set();
    for (const batches of fc.sample(arbitraryStream(sessions), { seed: 1, numRuns: 100 })) {
      const stream = new StreamTester(sessions);
      for (const { rows, processingTime } of batches) {
        for (const timer of stream.readState({ readRegisteredTimers: true }))
          distances.add(processingTime - timer.expiration_timestamp_ms);
        stream.batch(rows, { processingTime });
      }
    }
    expect([...distances]).toEqual(expect.arrayContaining([-1, 0, 1]));
  });
});

describe('checkJob', () => {
  test('passes correct jobs on every property that they have', () => {
    const properties = [
      'deterministic',
      'restart-safe',
      'keys-isolated',
      'batching-invariant',
      'order-invariant',
      'drains',
    ];
    expect(() => checkJob(sessions, { properties, seed: 1, numRuns: 20 })).not.toThrow();
    expect(() =>
      checkJob(sensorSummary, { properties, compare: 'lastPerKey', seed: 1, numRuns: 6 }),
    ).not.toThrow();
  });

  test('compares what it is told to', () => {
    const check = (compare) => () =>
      checkJob(counting, { properties: ['batching-invariant'], compare, seed: 1, numRuns: 20 });
    expect(check('output')).toThrow("'batching-invariant' failed");
    expect(check('lastPerKey')).not.toThrow();
    expect(check('state')).not.toThrow();
  });

  test('shows the shrunk input, both results, the seed and a test, the same for one seed', () => {
    const { job, options } = plantedBugs[0];
    const { message, condition } = errorOf(() => checkJob(job(true), { ...options, seed: 42 }));
    expect(condition).toBe('PROPERTY_FAILED');
    for (const amount of [1, 900]) expect(message).toContain(`amount: ${amount} }`);
    expect(message).toMatch(
      /of seed 42[^]*Input, 2 rows[^]*\|as given +\|with only its own rows\|[^]*checkJob\(job/,
    );
    expect(errorOf(() => checkJob(job(true), { ...options, seed: 42 })).message).toBe(message);
  });

  test("takes a seed that it is not given from fast-check's configuration", () => {
    const { job, options } = plantedBugs[0];
    onTestFinished(fc.resetConfigureGlobal);
    fc.configureGlobal({ seed: 42 });
    expect(() => checkJob(job(true), options)).toThrow('of seed 42.');
    expect(() => checkJob(job(true), { ...options, seed: 7 })).toThrow('of seed 7.');
  });

  test("tries the streams that fast-check's own runner makes from a seed, as the release did", () => {
    const seen = new Map();
    checkJob(counting, {
      seed: 5,
      numRuns: 120,
      properties: [],
      invariant: ({ stream, rows }) => void seen.set(stream, [...(seen.get(stream) ?? []), rows]),
    });
    const tried = new Set([...seen.values()].map((batches) => JSON.stringify(batches)));
    const streams = fc.sample(arbitraryStream(counting), { seed: 5, numRuns: 120 });
    expect(streams.filter((stream) => !tried.has(JSON.stringify(stream.map(({ rows }) => rows))))).toEqual(
      [],
    );
  });

  test('gives the reference only rows that were not late, and can hold it against state', () => {
    const job = transformWithState({
      processor: () => new RunningCount(),
      groupBy: 'k',
      timeMode: 'EventTime',
      watermark: { column: 'ts', delay: 0 },
    });
    const check = (extra) => () =>
      checkJob(job, {
        row: fc.constant({ k: 'a' }),
        compare: 'state',
        seed: 1,
        numRuns: 50,
        reference: (rows) =>
          rows.length > 0 ? [{ name: 'count', key: 'a', value: rows.length + extra }] : [],
      });
    expect(check(0)).not.toThrow();
    expect(check(1)).toThrow("'reference' failed");
  });

  test("keeps an invariant's own error as the cause, and its source in the test", () => {
    const failure = new Error('too many');
    const error = errorOf(() =>
      checkJob(counting, {
        seed: 1,
        invariant({ output }) {
          if (output.some(({ count }) => count > 2)) throw failure;
        },
      }),
    );
    expect(error.cause).toBe(failure);
    expect(error.message).toMatch(/Input, 3 rows[^]*\n {4}invariant\(/);
  });

  test('is not misled by a job that changes its rows, and puts the wall clock back', () => {
    const realDate = Date;
    const processor = () => ({
      init() {},
      handleInputRows: (_key, rows) => Array.from(rows, (row) => ({ n: row.tags.push('seen') })),
    });
    checkJob(transformWithState({ processor, groupBy: 'k' }), {
      row: fc.record({ tags: fc.array(fc.string()) }),
      seed: 1,
      numRuns: 20,
    });
    expect(Date).toBe(realDate);
  });

  test('refuses bad options', () => {
    expectError(() => checkJob(jobOf()), 'ARGUMENT_REQUIRED', 'inputStructType');
    expectError(() => checkJob(counting, { properties: ['drain'] }), 'INVALID_ARGUMENT', "'drains'");
    expectError(() => checkJob(counting, { runs: 5 }), 'UNKNOWN_OPTION', "'numRuns'");
    expectError(() => checkJob(counting, { numRuns: 0 }), 'INVALID_ARGUMENT');
    expectError(() => checkJob(counting, { row: { page: '/' } }), 'INVALID_ARGUMENT', 'arbitrary');
    expectError(() => checkJob(counting, { invariant: async () => false }), 'ASYNC_HANDLER');
    expectError(
      () => checkJob(counting, { batches: [[{ user: 'a' }]] }),
      'INVALID_ARGUMENT',
      'processingTime',
    );
    expectError(() => checkJob({}), 'INVALID_ARGUMENT', 'transformWithState');
  });
});

test("'batching-invariant' hands over no row behind a watermark whose timers have fired", () => {
  // Emits a key's times in order, once the watermark has reached them.
  const inOrder = transformWithState({
    groupBy: 'k',
    timeMode: 'EventTime',
    watermark: { column: 'ts', delay: 0 },
    processor: () => ({
      init(handle) {
        this.handle = handle;
        this.latest = handle.getValueState('latest', 'long');
      },
      handleInputRows(_key, rows) {
        for (const { ts } of rows) this.handle.registerTimer(ts);
      },
      *handleExpiredTimer(_key, _values, info) {
        yield { after: this.latest.get() ?? 0, time: info.getExpiryTimeInMs() };
        this.latest.update(info.getExpiryTimeInMs());
      },
    }),
  });
  const batches = [[9], [5, 3]].map((times) => ({
    processingTime: 0,
    rows: times.map((ts) => ({ k: 'a', ts })),
  }));
  expect(() => checkJob(inOrder, { properties: ['batching-invariant'], batches })).not.toThrow();
});
