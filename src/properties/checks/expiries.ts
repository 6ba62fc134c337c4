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
  const times = new Set<number>();
  let lag = 0;
  for (const { operator, store } of holders) {
    if (operator!.nextDue()?.clock !== clock) continue;
    lag = Math.max(lag, operator!.timerLag);
    for (const { table } of [store.timers, ...store.variables.values()])
      for (const { expiry } of table.dueAt(Infinity)) times.add(expiry);
  }
  return { times: [...times].sort((a, b) => a - b), lag };
}
