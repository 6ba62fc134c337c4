import { fromKeyId } from '../schema/keys/keys.js';
import type { Timers } from '../state/storage/timers.js';
import { showValue } from '../support/show-value.js';
import { TwsError } from '../support/tws-error.js';

const FIRINGS = 100_000;
const FIRINGS_A_PENDING_TIMER = 10;

/** Ends a drain whose timers set new ones for ever. */
export class DrainLimit {
  private readonly most: number;
  private fired = 0;

  constructor(pendingTimers: number) {
    this.most = FIRINGS + FIRINGS_A_PENDING_TIMER * pendingTimers;
  }

  /** Counts the timers that are about to fire at `time`. */
  spend(timers: Timers, time: number): void {
    const due = timers.table.dueAt(time);
    if (this.fired + due.length <= this.most) return void (this.fired += due.length);
    throw new TwsError(
      'TIMERS_NEVER_END',
      `drain() has fired ${this.fired} timers, and key ${showValue(fromKeyId(due[0]!.key))} has yet another, at ${due[0]!.expiry}. ` +
        'A handler that always sets a new timer never drains: let it stop, or move the clock by a set time.',
    );
  }
}
