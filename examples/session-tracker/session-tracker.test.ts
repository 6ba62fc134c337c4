import { expect, test } from 'vitest';
import { TwsTester } from 'tws-tester';
import { SessionTracker } from './session-tracker.js';

const click = { page: '/' };
const start = () => new TwsTester(new SessionTracker(), { timeMode: 'ProcessingTime' });

test('a session ends after exactly 30 silent minutes, and leaves nothing behind', () => {
  const tester = start();
  tester.setProcessingTime('2026-03-02T09:00:00Z');
  tester.test('ada', [click, click]);

  expect(tester.setProcessingTime('2026-03-02T09:29:59.999Z')).toEqual([]);
  expect(tester.advanceProcessingTime(1)).toEqual([
    { user: 'ada', start: new Date('2026-03-02T09:00:00Z'), minutes: 0, clicks: 2 },
  ]);
  expect(tester.peekValueState('session', 'ada')).toBeUndefined();
  expect(tester.peekTimers('ada')).toEqual([]);
});

test('a click puts the end off', () => {
  const tester = start();
  tester.test('ada', [click]);
  tester.advanceProcessingTime('20 minutes');
  tester.test('ada', [click]);

  expect(tester.advanceProcessingTime('20 minutes')).toEqual([]);
  expect(tester.advanceProcessingTime('10 minutes')).toMatchObject([{ minutes: 20, clicks: 2 }]);
});

test('sessions end in the order in which their users fell silent', () => {
  const tester = start();
  tester.test('bo', [click]);
  tester.advanceProcessingTime('1 minute');
  tester.test('ada', [click]);

  expect(tester.advanceProcessingTime('1 hour')).toMatchObject([{ user: 'bo' }, { user: 'ada' }]);
});
