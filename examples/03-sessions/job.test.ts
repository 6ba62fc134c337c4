import { expect, test } from 'vitest';
import { StreamTester, TwsTester } from 'tws-tester';
import 'tws-tester/vitest';
import job, { sessions } from './job.js';
import oneSession from './mistake.js';

const at = (time: string) => new Date(`2026-03-02T${time}Z`);
const click = (time: string, page = '/', user = 'u1') => ({ user, page, time: at(time) });
const session = (start: string, minutes: number, pages: number) => ({
  user: 'u1',
  start: at(start),
  minutes,
  pages,
});
const start = () =>
  new TwsTester(sessions(), { timeMode: 'EventTime', eventTimeExtractor: ({ time }) => time });

test('a session closes when the watermark is 30 minutes past its last click, and leaves nothing behind', () => {
  const tester = start();
  tester.test('u1', [click('09:00')]);
  tester.test('u1', [click('09:20', '/docs')]);
  expect(tester).toHaveTimers('u1', [at('09:50')]);

  expect(tester.setWatermark(at('09:49:59.999'))).toEqual([]);
  expect(tester.setWatermark(at('09:50'))).toEqual([session('09:00', 20, 2)]);
  expect(tester).toBeDrained();
});

test('clicks exactly 30 minutes apart are two sessions, which close one after the other', () => {
  const tester = start();
  tester.test('u1', [click('09:30'), click('09:00')]);

  expect(tester.setWatermark(at('09:30'))).toEqual([session('09:00', 0, 1)]);
  expect(tester.setWatermark(at('10:00'))).toEqual([session('09:30', 0, 1)]);
});

test('a click that comes out of order can join two sessions into one', () => {
  const tester = start();
  tester.test('u1', [click('09:00'), click('09:40')]);
  tester.test('u1', [click('09:20', '/docs')]);

  expect(tester.setWatermark(at('11:00'))).toEqual([session('09:00', 40, 2)]);
});

test('a repeated click changes nothing, nor does one without a time', () => {
  const tester = start();
  tester.test('u1', [click('09:00'), click('09:00'), { user: 'u1', page: '/docs', time: null }]);

  expect(tester.setWatermark(at('11:00'))).toEqual([session('09:00', 0, 1)]);
});

test('in a job only rows move the watermark, and explain() says which row a timer is waiting for', () => {
  const stream = new StreamTester(job);
  stream.process([click('09:00')]);

  expect(stream.advanceProcessingTime('1 day')).toEqual([]);
  // 09:00, plus the gap of 30 minutes, plus the watermark's delay of 10.
  expect(stream.explain()).toMatch(/a row at .*09:40.* or later, for any key, releases it/);
  expect(stream.process([click('09:40', '/', 'u2')])).toEqual([session('09:00', 0, 1)]);
});

test('a click behind the watermark is dropped before the processor sees it', () => {
  const stream = new StreamTester(job);
  stream.process([click('09:00'), click('09:20')]);
  stream.process([click('09:10', '/late'), click('09:11', '/just-in-time')]);

  expect(stream.process([click('11:00', '/', 'u2')])).toEqual([session('09:00', 20, 2)]);
});

test('the usual mistake: with one open session for each user, a new session overwrites the one before', () => {
  const stream = new StreamTester(oneSession);
  stream.process([click('09:00')]);
  // The watermark trails the rows, so this click comes while the first session is still open.
  stream.process([click('09:35')]);

  // The session of 09:00 is never reported.
  expect(stream.drain()).toEqual([session('09:35', 0, 1)]);
});
