import type { Inspected } from '../inspected.js';
import type { Focus } from './finding.js';
import { lastingState } from './lasting-state.js';
import { pendingTimers } from './pending-timers.js';
import { expiredState, lateRows, lostTimers, secondPasses, unhandledTimers } from './recent-events.js';
import { sparkBugs } from './spark-bugs.js';

export function findings(inspected: Inspected, focus: Focus): string[] {
  return [
    pendingTimers,
    lostTimers,
    unhandledTimers,
    lateRows,
    secondPasses,
    expiredState,
    lastingState,
    sparkBugs,
  ].flatMap((find) => find(inspected, focus));
}
