// Runs under Jest, and under Vitest with the import of the matchers changed.
import { statSync } from 'node:fs';
import { Duration } from 'luxon';
import { transformWithState, TwsError, TwsTester } from 'tws-tester';
import { checkJob } from 'tws-tester/fast-check';
import 'tws-tester/jest';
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

test('checkJob finds state that never drains', () => {
  const job = transformWithState({
    processor: () => new Counter(),
    groupBy: 'key',
    timeMode: 'ProcessingTime',
    inputStructType: 'key string, at timestamp',
  });
  checkJob(job, { numRuns: 20 });
  expect(() => checkJob(job, { properties: ['drains'] })).toThrow("'drains' failed");
});
