// Most of a check's time would go into replaying streams that do what others have done. These rules spare that.
import type { Check } from '../checks/trial.js';
import type { PlannedStream } from '../streams/planned-row.js';

const FIRST_STREAMS = 10;
/** A leak between keys needs two rows that fit each other. The other two faults show whenever their line runs. */
const ONE_IN: Partial<Record<Check, number>> = { deterministic: 17, 'restart-safe': 17, 'keys-isolated': 3 };
/** Later streams that do nothing new seldom show a leak that the earlier ones have missed. */
const EARLY_STREAMS = 150;
const LATER_ONE_IN = 17;
const RESTARTS_ONE_IN = 51;
const MOST_BATCHES_TO_RESTART = 16;

/** Whether a default property is tried on the stream of that number. */
export function isDue(check: Check, number: number, isNew: boolean): boolean {
  const oneIn = ONE_IN[check];
  if (oneIn === undefined || isNew || number <= FIRST_STREAMS) return true;
  return number % (number <= EARLY_STREAMS ? oneIn : LATER_ONE_IN) === 0;
}

/** A restart costs as much as several batches, and finds little that a retry does not. */
export function triesRestarts(number: number, stream: PlannedStream): boolean {
  return (
    stream.length <= MOST_BATCHES_TO_RESTART && (number <= FIRST_STREAMS || number % RESTARTS_ONE_IN === 0)
  );
}
