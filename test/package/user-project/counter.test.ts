// runners.test.ts puts the imports of a test runner and of its matchers before this.
import { statSync } from 'node:fs';
import * as fc from 'fast-check';
import { Duration } from 'luxon';
import { transformWithState, TwsError, TwsTester } from 'tws-tester';
import { arbitraryRow, checkJob } from 'tws-tester/fast-check';
import { Counter } from './counter';

const start = () => new TwsTester(new Counter(), { timeMode: 'ProcessingTime' });

test('state and timers work', () => {
  const tester = start();
  tester.test('a', [{ at: new Date(1) }, { at: new Date(2) }]);
  expect(tester.peekValueState('seen', 'a')).toStrictEqual({ count: 2, last: new Date(2) });
  expect(tester.advanceProcessingTime(Duration.fromMillis(1000))).toStrictEqual([{ key: 'a', count: 2 }]);
});

test("a Date from outside the test's realm is a Date", () => {
  const tester = start();
  const at = statSync('.').mtime;
  tester.test('a', [{ at }]);
  expect(tester.peekValueState<{ last: Date }>('seen', 'a')?.last.getTime()).toBe(at.getTime());
});

test('errors are TwsErrors', () => {
  expect(() => start().peekValueState('sene', 'a')).toThrow(TwsError);
});

test('the matchers pass, and fail with an explanation', () => {
  const tester = start();
  const output = tester.test('a', [{ at: new Date(1) }]);
  expect(tester).toHaveState('seen', 'a', { count: 1, last: expect.any(Date) });
  expect(tester).toHaveTimers('a', [1000]);
  expect(tester).not.toBeDrained();
  expect(() => expect(output).toEqualRows([{ key: 'a', count: expect.any(Number) }])).toThrow(
    /'a'\|Any<Number>[^]*advanceProcessingTime\(1000\) releases it/,
  );
  expect(() => expect(tester).not.toHaveState('sene', 'a', 1)).toThrow('Known variables');
  expect(() => expect({}).not.toBeDrained()).toThrow('a TwsTester or a StreamTester');
});

test('the matchers look inside a Map', () => {
  expect([{ tags: new Map([['a', 1]]) }]).toEqualRows([{ tags: new Map([['a', 1]]) }]);
  expect([{ tags: new Map([['a', 1]]) }]).not.toEqualRows([{ tags: new Map([['a', 2]]) }]);
});

test('the matchers follow a promise', async () => {
  await expect(Promise.resolve([1, 2])).resolves.toEqualRows([2, 1]);
  await expect(expect(Promise.resolve([1])).resolves.toEqualRows([2])).rejects.toThrow('1 missing, 1 extra');
});

const job = transformWithState({
  processor: () => new Counter(),
  groupBy: 'key',
  timeMode: 'ProcessingTime',
  inputStructType: 'key string, at timestamp',
});

function failureOf(check: () => void): string {
  try {
    check();
  } catch (error) {
    return (error as Error).message;
  }
  throw new Error('The check passed.');
}

test('checkJob passes a correct job at once, not in a promise', () => {
  expect(checkJob(job, { numRuns: 20 }).timers).toBeGreaterThan(0);
}, 60_000);

test('a test may return what checkJob returns', () => checkJob(job, { numRuns: 5 }), 60_000);

test('checkJob finds state that never drains, and its seed replays', () => {
  const message = failureOf(() => checkJob(job, { properties: ['drains'] }));
  expect(message).toMatch(/'drains' failed[^]*Input, 1 row:/);
  const seed = Number(/of seed (-?\d+)/.exec(message)?.[1]);
  expect(failureOf(() => checkJob(job, { properties: ['drains'], seed }))).toBe(message);
}, 60_000);

test("checkJob shrinks the values of the user's own arbitrary", () => {
  const row = fc.record({ at: fc.nat(1_000_000).map((ms) => new Date(ms)) });
  const message = failureOf(() =>
    checkJob(job, { row, seed: 1, invariant: ({ rows }) => rows.every(({ at }) => at.getTime() < 777) }),
  );
  expect(message).toMatch(/Input, 1 row:[^]*new Date\(777\)/);
}, 60_000);

test("checkJob makes the words, patterns and values that a job's rows need", () => {
  const picky = transformWithState({
    processor: () => ({
      init() {},
      handleInputRows(_key: string, rows: Iterable<{ status: string; sku: string; cents: number }>) {
        for (const { status, sku, cents } of rows)
          if (status === 'PAID' && /^[A-Z]{2}\d$/.test(sku) && cents >= 777) throw new Error('reached');
      },
    }),
    groupBy: 'key',
    inputStructType: 'key string, status string, sku string, cents int',
  });
  const message = failureOf(() => checkJob(picky, { seed: 1, values: { cents: fc.nat(1_000_000) } }));
  expect(message).toMatch(/Input, 1 row:[^]*'PAID', sku: '[A-Z]{2}\d', cents: 777 /);
}, 60_000);

test('generated rows of every type are read back unchanged', async () => {
  const inputStructType = `a boolean, b tinyint, c int, d long, e float, f double, g decimal(20,3), h string, i varchar(2),
    j binary, k date, l timestamp, m timestamp_ntz, n array<smallint>, o map<string, struct<x: int>>`;
  const tester = new TwsTester({ init() {}, handleInputRows: (_key, rows) => rows }, { inputStructType });
  const rows = await fc.sample(arbitraryRow(inputStructType as string), { seed: 1, numRuns: 100 });
  expect(tester.test('a', rows)).toEqual(rows);
}, 60_000);
