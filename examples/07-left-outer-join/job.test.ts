import { expect, test } from 'vitest';
import { StreamTester } from 'tws-tester';
import { checkJob } from 'tws-tester/fast-check';
import 'tws-tester/vitest';
import job from './job.js';
import keepsOnlyOffers from './mistake.js';
import search from './search.js';

const at = (time: string) => new Date(`2026-03-02T${time}Z`);
const entry = (id: string, time: string, user: string | null = 'u1') => ({ user, id, time: at(time) });
const pair = (offer: string, purchase: string | null) => ({ user: 'u1', offer, purchase });
/** A row of someone else, which moves its source's watermark to twenty minutes before its time. */
const tick = (time: string) => entry('tick', time, null);

test('pairs come out at once, and an offer that had one is not reported again', () => {
  const stream = new StreamTester(job);
  stream.process({ offers: [entry('o1', '09:00')] });

  const purchases = [entry('p1', '09:00'), entry('p2', '09:30'), entry('p3', '09:30:00.001')];
  expect(stream.process({ purchases })).toEqualRows([pair('o1', 'p1'), pair('o1', 'p2')]);
  expect(stream.drain()).toEqual([]);
  expect(stream).toBeDrained();
});

test('an offer comes out unmatched only when both watermarks have passed its 30 minutes', () => {
  const stream = new StreamTester(job);

  expect(stream.process({ offers: [entry('o1', '09:00'), tick('12:00')] })).toEqual([]);
  expect(stream.process({ purchases: [tick('09:49:59.999')] })).toEqual([]);
  expect(stream.process({ purchases: [tick('09:50')] })).toEqual([pair('o1', null)]);
  // The verdict stands: a purchase that would have matched is late now.
  expect(stream.process({ purchases: [entry('p1', '09:30')] })).toEqual([]);
});

test('a purchase may arrive before its offer, and repeats of either add nothing', () => {
  const stream = new StreamTester(job);
  const [offers, purchases] = [[entry('o1', '09:00')], [entry('p1', '09:10')]];
  stream.process({ purchases });

  expect(stream.process({ offers })).toEqual([pair('o1', 'p1')]);
  expect(stream.process({ offers, purchases })).toEqual([]);
});

test('as in SQL, a null user matches nobody, not even another null', () => {
  const stream = new StreamTester(job);
  stream.process({ offers: [entry('o1', '09:00', null)], purchases: [entry('p1', '09:10', null)] });
  stream.drain();

  expect(stream.output).toEqual([{ user: null, offer: 'o1', purchase: null }]);
});

test('on generated streams the job agrees with a batch join, depends on no order, and drains', () => {
  checkJob(job, { ...search, seed: 1, numRuns: 20 });
});

test('the usual mistake: keeping only the left side, since an offer comes before its purchase', () => {
  const stream = new StreamTester(keepsOnlyOffers);

  // It happens first, but its source may be the slower one. A successful offer is then reported as a failure.
  stream.process({ purchases: [entry('p1', '09:10')] });
  stream.process({ offers: [entry('o1', '09:00')] });
  expect(stream.drain()).toEqual([pair('o1', null)]);
});
