import { StatefulProcessor } from 'tws-tester';
import type { StatefulProcessorHandle, TimerValues, ValueState } from 'tws-tester';

export type Click = { page: string };
export type OpenSession = { start: Date; lastSeen: Date; clicks: number };
export type Session = { user: string; start: Date; minutes: number; clicks: number };

const MINUTE = 60_000;
const GAP = 30 * MINUTE;

/** Emits a user's session once they have been silent for 30 minutes of processing time. */
export class SessionTracker extends StatefulProcessor<string, Click, Session> {
  private handle!: StatefulProcessorHandle;
  private session!: ValueState<OpenSession>;

  init(handle: StatefulProcessorHandle) {
    this.handle = handle;
    this.session = handle.getValueState('session', 'start timestamp, lastSeen timestamp, clicks int');
  }

  handleInputRows(_user: string, clicks: Iterable<Click>, timerValues: TimerValues) {
    const now = new Date(timerValues.getCurrentProcessingTimeInMs());
    const open = this.session.get();
    this.session.update({
      start: open?.start ?? now,
      lastSeen: now,
      clicks: (open?.clicks ?? 0) + [...clicks].length,
    });

    // A new timer does not replace the old one, which would end the session early.
    for (const timer of this.handle.listTimers()) this.handle.deleteTimer(timer);
    this.handle.registerTimer(now.getTime() + GAP);
  }

  *handleExpiredTimer(user: string) {
    const open = this.session.get();
    if (!open) return;
    this.session.clear();
    const minutes = (open.lastSeen.getTime() - open.start.getTime()) / MINUTE;
    yield { user, start: open.start, minutes, clicks: open.clicks };
  }
}
