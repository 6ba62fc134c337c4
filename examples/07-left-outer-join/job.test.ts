import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { StreamTester, transformWithState } from 'tws-tester';
import { checkJob } from 'tws-tester/fast-check';
import 'tws-tester/vitest';
import job, { OffersToPurchases, query, type Event, type Pair } from './job.js';

const at = (time: string) => new Date(`2026-03-02T${time}Z`);
const event =
  (kind: string) =>
  (id: string, time: string, user: string | null = 'u1') => ({ user, kind, id, time: at(time) });
const offer = event('offer');
const purchase = event('purchase');
const pair = (offer: string, purchase: string | null) => ({ user: 'u1', offer, purchase });
/** A row that only moves the watermark, to twenty minutes before its time. */
const tick = (time: string) => event('tick')('tick', time);

test('pairs come out at once, and an offer that had one is not reported again', () => {
  const stream = new StreamTester(job);
  stream.process([offer('o1', '09:00')]);

  expect(
    stream.process([purchase('p1', '09:00'), purchase('p2', '09:30'), purchase('p3', '09:30:00.001')]),
  ).toEqualRows([pair('o1', 'p1'), pair('o1', 'p2')]);
  expect(stream.process([tick('12:00')])).toEqual([]);
  expect(stream).toBeDrained();
});

test('an offer comes out unmatched only when the watermark has passed its 30 minutes', () => {
  const stream = new StreamTester(job);

  expect(stream.process([offer('o1', '09:00'), tick('09:49:59.999')])).toEqual([]);
  expect(stream.process([tick('09:50')])).toEqual([pair('o1', null)]);
  // The verdict stands: a purchase that would have matched is late now.
  expect(stream.process([purchase('p1', '09:30')])).toEqual([]);
});

test('a purchase may arrive before its offer, and repeats of either add nothing', () => {
  const stream = new StreamTester(job);
  stream.process([purchase('p1', '09:10')]);

  expect(stream.process([offer('o1', '09:00')])).toEqual([pair('o1', 'p1')]);
  expect(stream.process([offer('o1', '09:00'), purchase('p1', '09:10')])).toEqual([]);
});

test('as in SQL, a null user matches nobody, not even another null', () => {
  const rows = [offer('o1', '09:00', null), purchase('p1', '09:10', null), tick('12:00')];

  expect(new StreamTester(job).process(rows)).toEqual([{ user: null, offer: 'o1', purchase: null }]);
});

/** The join of two finished tables, by a nested loop. */
function bruteForce(rows: Event[]): Pair[] {
  const distinct = [...new Map(rows.map((row) => [row.id, row])).values()];
  const table = (kind: string) => distinct.filter((row) => row.kind === kind);
  return table('offer').flatMap(({ user, id, time }): Pair[] => {
    const matches = table('purchase').filter((right) => {
      const minutes = (+right.time! - +time!) / 60_000;
      return user !== null && right.user === user && minutes >= 0 && minutes <= 30;
    });
    return matches.length > 0
      ? matches.map((right) => ({ user, offer: id, purchase: right.id }))
      : [{ user, offer: id, purchase: null }];
  });
}

test('on generated streams the job agrees with a batch join, depends on no order, and drains', () => {
  checkJob(job, {
    // The id follows from the rest, so equal ids are true repeats.
    row: fc
      .tuple(
        fc.constantFrom('offer', 'purchase'),
        fc.constantFrom('09:00', '09:10', '09:20', '09:30', '09:40', '09:50'),
        fc.constantFrom('u1', 'u2', null),
      )
      .map(([kind, time, user]) => event(kind)(`${kind} of ${user} at ${time}`, time, user)),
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
  const stream = new StreamTester(transformWithState({ ...query, processor: () => new KeepsOnlyOffers() }));

  // It happens first, but its stream may be the slower one. A successful offer is then reported as a failure.
  stream.process([purchase('p1', '09:10')]);
  expect(stream.process([offer('o1', '09:00'), tick('12:00')])).toEqual([pair('o1', null)]);
});
