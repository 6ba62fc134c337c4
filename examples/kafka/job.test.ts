import { expect, test } from 'vitest';
import { StreamTester } from 'tws-tester';
import 'tws-tester/vitest';
import job from './job.js';

const at = (time: string) => new Date(`2026-03-02T${time}Z`);
const click = (user: string, time: string) => ({ value: JSON.stringify({ user, time: at(time) }) });

test('a session ends after 30 minutes without a click, whatever the order of its messages', () => {
  const stream = new StreamTester(job);
  stream.process([click('u1', '09:20'), click('u1', '09:00'), click('u2', '09:05')]);
  stream.process([click('u1', '09:50'), click('u2', '09:34')]);

  expect(stream.drain()).toEqualRows([
    { user: 'u1', start: at('09:00'), end: at('09:20'), clicks: 2 },
    { user: 'u1', start: at('09:50'), end: at('09:50'), clicks: 1 },
    { user: 'u2', start: at('09:05'), end: at('09:34'), clicks: 2 },
  ]);
  expect(stream).toBeDrained();
});

test('a message that is no click is skipped, and the rest of its batch counts', () => {
  const stream = new StreamTester(job);
  const others = [null, 'null', '{"user": "u1", "ti', '{"user": "u1", "time": "soon"}', '{"user": 7}'];
  stream.process([...others.map((value) => ({ value })), click('u1', '09:00')]);

  expect(stream.drain()).toEqual([{ user: 'u1', start: at('09:00'), end: at('09:00'), clicks: 1 }]);
});
