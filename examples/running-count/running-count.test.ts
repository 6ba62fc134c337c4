import { expect, test } from 'vitest';
import { TwsTester } from 'tws-tester';
import { RunningCount } from './running-count.js';

const click = { page: '/' };

test('the count carries over from call to call', () => {
  const tester = new TwsTester(new RunningCount());
  expect(tester.test('ada', [click, click])).toEqual([{ user: 'ada', count: 2 }]);
  expect(tester.test('ada', [click])).toEqual([{ user: 'ada', count: 3 }]);
});

test('each user has a count of their own', () => {
  const tester = new TwsTester(new RunningCount());
  tester.test('ada', [click]);
  expect(tester.peekValueState('count', 'ada')).toBe(1);
  expect(tester.peekValueState('count', 'bo')).toBeUndefined();
});

test('counting goes on from the initial state', () => {
  const tester = new TwsTester(new RunningCount(), { initialState: [['ada', 40]] });
  expect(tester.test('ada', [click, click])).toEqual([{ user: 'ada', count: 42 }]);
});
