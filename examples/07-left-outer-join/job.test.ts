import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { StreamTester } from 'tws-tester';
import { checkJob } from 'tws-tester/fast-check';
import 'tws-tester/vitest';
import job, { byUser, OffersToPurchases, options, type Entry, type Event, type Pair } from './job.js';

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

const distinct = (rows: Entry[]) => [...new Map(rows.map((row) => [row.id, row])).values()];

/** The join of two finished tables, by a nested loop. */
function bruteForce({ offers, purchases }: { offers: Entry[]; purchases: Entry[] }): Pair[] {
  return distinct(offers).flatMap(({ user, id, time }): Pair[] => {
    const matches = distinct(purchases).filter((right) => {
      const minutes = (+right.time! - +time!) / 60_000;
      return user !== null && right.user === user && minutes >= 0 && minutes <= 30;
    });
    return matches.length > 0
      ? matches.map((right) => ({ user, offer: id, purchase: right.id }))
      : [{ user, offer: id, purchase: null }];
  });
}

test('on generated streams the job agrees with a batch join, depends on no order, and drains', () => {
  // The id follows from the rest, so equal ids are true repeats.
  const row = fc
    .tuple(
      fc.constantFrom('09:00', '09:10', '09:20', '09:30', '09:40', '09:50'),
      fc.constantFrom('u1', 'u2', null),
    )
    .map(([time, user]) => entry(`${user} at ${time}`, time, user));

  checkJob(job, {
    row: { offers: row, purchases: row },
    reference: bruteForce,
    properties: ['order-invariant', 'drains'],
    seed: 1,
    numRuns: 20,
  });
});

test('the usual mistake: keeping only the left side, since an offer comes before its purchase', () => {
  class KeepsOnlyOffers extends OffersToPurchases {
    *handleInputRows(user: string | null, events: Iterable<Event>) {
      yield* super.handleInputRows(user, events);
      this.purchases.clear();
    }
  }
  const stream = new StreamTester(
    byUser.transformWithState({ ...options, processor: () => new KeepsOnlyOffers() }),
  );

  // It happens first, but its source may be the slower one. A successful offer is then reported as a failure.
  stream.process({ purchases: [entry('p1', '09:10')] });
  stream.process({ offers: [entry('o1', '09:00')] });
  expect(stream.drain()).toEqual([pair('o1', null)]);
});
