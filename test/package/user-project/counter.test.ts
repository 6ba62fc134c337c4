// Runs under both Jest and Vitest, with their globals.
import { statSync } from 'node:fs';
import { Duration } from 'luxon';
import { TwsError, TwsTester } from 'tws-tester';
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
