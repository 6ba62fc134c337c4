import type { Due } from '../../engine/operators/operator.js';
import type { InspectedQuery } from '../../inspect/inspected.js';

/** What is pending on one clock: timers, TTLs, and the ends of windows and of a dedupe's keys. */
export interface Expiries {
  /** Ascending. */
  readonly times: readonly number[];
  /** How far the clock has to pass one. */
  readonly lag: number;
}

export function expiriesOf({ holders }: InspectedQuery, clock: Due['clock']): Expiries {
  const onClock = holders.filter(({ operator }) => operator!.nextDue()?.clock === clock);
  const tables = onClock.flatMap(({ store }) => [
    store.timers.table,
    ...Array.from(store.variables.values(), ({ table }) => table),
  ]);
  const times = new Set(tables.flatMap((table) => table.dueAt(Infinity).map(({ expiry }) => expiry)));
  return {
    times: [...times].sort((a, b) => a - b),
    lag: Math.max(0, ...onClock.map(({ operator }) => operator!.timerLag)),
  };
}
