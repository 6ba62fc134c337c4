import type { MicroBatches } from './micro-batches.js';

/**
 * The processing times before `end` at which a timer is due. The caller runs a no-data batch at each, before it asks
 * for the next. Between rows Spark keeps running batches, so a session that ended at noon is not prolonged by a row at one.
 */
export function* idleTimes(query: MicroBatches, end: number): Generator<number> {
  if (end <= query.state.processingTime) return;
  // Handlers set timers too. Looking only as far as the next known one keeps each look short.
  for (let bounds; (bounds = firingsUpTo(query, end - 1)).length > 0;) {
    for (const bound of bounds) {
      for (let next; (next = firingsUpTo(query, bound)[0]) !== undefined;) yield next;
    }
  }
}

/** The coming processing times at which a timer of any operator fires, ascending. */
function firingsUpTo({ operators, state }: MicroBatches, bound: number): number[] {
  const times = operators
    .filter(({ timeMode }) => timeMode === 'ProcessingTime')
    .flatMap(({ store, timerLag }) =>
      store.timers.table.dueAt(bound - timerLag).map(({ expiry }) => expiry + timerLag),
    );
  // One that was set in the past waits for the next batch. If it always is, time could otherwise never pass.
  return [...new Set(times)].filter((time) => time > state.processingTime).sort((a, b) => a - b);
}
