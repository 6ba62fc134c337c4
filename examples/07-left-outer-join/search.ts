import * as fc from 'fast-check';
import type { Entry, Pair } from './job.js';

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

// The id follows from the rest, so equal ids are true repeats.
const row = fc
  .tuple(
    fc.constantFrom('09:00', '09:10', '09:20', '09:30', '09:40', '09:50'),
    fc.constantFrom('u1', 'u2', null),
  )
  .map(([time, user]) => ({ user, id: `${user} at ${time}`, time: new Date(`2026-03-02T${time}Z`) }));

/** The options of `checkJob` for this lesson. */
export default {
  row: { offers: row, purchases: row },
  reference: bruteForce,
  properties: ['order-invariant', 'drains'],
} as const;
