import { expect, test } from 'vitest';
import { StreamTester, type Job } from 'tws-tester';
import { checkJob } from 'tws-tester/fast-check';
import 'tws-tester/vitest';
import job from './job.js';
import byArrival from './mistake.js';
import options from './search.js';

const at = (time: string) => new Date(`2026-03-02T${time}Z`);
const pay = (id: string, country: string | null, time: string) => ({
  card: 'card-1',
  id,
  country,
  time: at(time),
});
const alert = (first: string, second: string) => ({ card: 'card-1', first, second });
/** A row that only moves the watermark, to five minutes before its time. */
const tick = (time: string) => ({ card: 'card-2', id: time, country: null, time: at(time) });

/** All alerts for these batches, once time has moved on. */
function alertsFor(batches: ReturnType<typeof pay>[][], rule: Job = job) {
  const stream = new StreamTester(rule);
  return [...batches, [tick('23:00')]].flatMap((rows) => stream.process(rows));
}

test('an alert waits until the watermark has reached the second payment', () => {
  const stream = new StreamTester(job);

  expect(stream.process([pay('p1', 'FR', '09:00'), pay('p2', 'BR', '09:10')])).toEqual([]);
  expect(stream.process([tick('09:15')])).toEqual([alert('p1', 'p2')]);
});

test('15 minutes are too few to change country, and anything more is enough', () => {
  const first = pay('p1', 'FR', '09:00');

  expect(alertsFor([[first], [tick('09:19')], [pay('p2', 'BR', '09:15')]])).toEqual([alert('p1', 'p2')]);
  expect(alertsFor([[first], [pay('p2', 'BR', '09:15:00.001')]])).toEqual([]);
  expect(alertsFor([[first], [pay('p2', 'FR', '09:01')]])).toEqual([]);
});

// France, Brazil, France; but the payment from Brazil arrives last.
const outOfOrder = [[pay('p1', 'FR', '09:00')], [pay('p3', 'FR', '09:04')], [pay('p2', 'BR', '09:02')]];

test('payments are consecutive by their times, and not by their arrival', () => {
  expect(alertsFor(outOfOrder)).toEqualRows([alert('p1', 'p2'), alert('p2', 'p3')]);
});

test('a tie goes by id, a repeat counts once, and a payment without a country is passed over', () => {
  const [p1, p2, p3] = [pay('p1', 'FR', '09:00'), pay('p2', null, '09:00'), pay('p3', 'BR', '09:00')];

  expect(alertsFor([[p3, p2, p1], [p3]])).toEqual([alert('p1', 'p3')]);
});

// checkJob makes up streams of the rows that search.ts describes.
const search = { ...options, seed: 1, numRuns: 20 };

test('no order of rows changes the alerts, and every card is forgotten in the end', () => {
  checkJob(job, { ...search, properties: ['order-invariant', 'drains'] });
});

test('the usual mistake: comparing each payment with the one that arrived before it', () => {
  // One alert is missing, and the other runs backwards in time.
  expect(alertsFor(outOfOrder, byArrival)).toEqual([alert('p3', 'p2')]);
  // Nobody has to think of that case: the search finds one like it.
  expect(() => checkJob(byArrival, search)).toThrow('depends on the order of rows');
});
