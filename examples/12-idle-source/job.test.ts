import { expect, test } from 'vitest';
import { StreamTester } from 'tws-tester';
import job from './job.js';
import impatient from './mistake.js';

const at = (time: string) => new Date(`2026-03-02T${time}Z`);
const sale = (cents: number | null, time: string) => ({ cents, time: at(time) });
const heartbeat = (time: string) => sale(null, time);
const nineToTen = { start: at('09:00'), end: at('10:00') };

test('an hour is reported when both sources have passed it', () => {
  const stream = new StreamTester(job);
  stream.process({ web: [sale(100, '09:10')], shop: [sale(20, '09:15')] });

  expect(stream.process({ web: [sale(300, '10:05')] })).toEqual([]);
  expect(stream.process({ shop: [sale(40, '10:05')] })).toEqual([
    { window: nineToTen, sales: 2, cents: 120 },
  ]);
});

test('an idle source holds back every hour, and explain() names it', () => {
  const stream = new StreamTester(job);
  stream.process({ web: [sale(100, '09:10')], shop: [sale(20, '09:15')] });

  expect(stream.process({ web: [sale(300, '12:00'), sale(500, '15:00')] })).toEqual([]);
  expect(stream.lastProgress?.stateOperators).toMatchObject([{ numRowsTotal: 3 }]);
  expect(stream.explain()).toMatch(
    /The watermark is held back at \S*09:10.*, though other rows would put it at \S*14:55.*: the latest row from source 'shop' was at \S*09:15/,
  );
});

test('a source that has never had a row holds the watermark at 0, until it sends a heartbeat', () => {
  const stream = new StreamTester(job);

  expect(stream.process({ web: [sale(100, '09:10'), sale(300, '12:00')] })).toEqual([]);
  expect(stream.explain()).toContain("no row has come from source 'shop'");
  expect(stream.process({ shop: [heartbeat('09:30'), heartbeat('10:05')] })).toEqual([
    { window: nineToTen, sales: 1, cents: 100 },
  ]);
});

test('the usual mistake: one watermark after the union, to get the query moving', () => {
  const [right, wrong] = [new StreamTester(job), new StreamTester(impatient)];

  // The shop was not idle after all, but cut off. Its sales come when the line is back.
  for (const stream of [right, wrong]) {
    stream.process({ web: [sale(100, '09:10'), sale(300, '10:30')] });
    stream.process({ shop: [sale(20, '09:15'), sale(40, '10:30')] });
  }

  expect(right.output).toEqual([{ window: nineToTen, sales: 2, cents: 120 }]);
  expect(wrong.output).toEqual([{ window: nineToTen, sales: 1, cents: 100 }]);
  expect(wrong.explain()).toContain('as late');
});
