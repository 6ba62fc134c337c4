import { keyText } from '../schema/show/phrases.js';
import type { BatchRecord } from '../state/history/history.js';
import type { StateStore } from '../state/state-store.js';
import { TwsError } from '../support/tws-error.js';

const FIRINGS = 100_000;
const FIRINGS_A_PENDING_TIMER = 10;

/** Ends a drain whose timers set new ones for ever. */
export class DrainLimit {
  private readonly most: number;
  private fired = 0;

  constructor(stores: readonly StateStore[]) {
    this.most = stores.reduce(
      (most, { timers }) => most + FIRINGS_A_PENDING_TIMER * timers.table.size,
      FIRINGS,
    );
  }

  count({ calls }: BatchRecord): void {
    for (const { kind, key, time } of calls) {
      if (kind !== 'timer' || ++this.fired <= this.most) continue;
      throw new TwsError(
        'TIMERS_NEVER_END',
        `drain() has fired ${this.most} timers, and key ${keyText(key)} has yet another, at ${time}. ` +
          'A handler that always sets a new timer never drains: let it stop, or move the clock by a set time.',
      );
    }
  }
}
