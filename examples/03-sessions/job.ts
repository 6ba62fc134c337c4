import { StatefulProcessor, transformWithState } from 'tws-tester';
import type { ListState, StatefulProcessorHandle, TimerValues } from 'tws-tester';

export type Click = { user: string; page: string | null; time: Date | null };
export type Session = { user: string; start: Date; minutes: number; pages: number };
type OpenSession = { first: number; last: number; pages: string[] };

const MINUTE = 60_000;
const GAP = 30 * MINUTE;

/** Emits a session, with its number of different pages, once 30 minutes have passed without a click. */
export class Sessions extends StatefulProcessor<string, Click, Session> {
  private handle!: StatefulProcessorHandle;
  // A list, since the next session can begin before the watermark has closed the one before it.
  protected open!: ListState<OpenSession>;

  init(handle: StatefulProcessorHandle) {
    this.handle = handle;
    this.open = handle.getListState('open', 'first long, last long, pages array<string>');
  }

  handleInputRows(_user: string, clicks: Iterable<Click>) {
    const pieces = [...this.open.get()];
    for (const { page, time } of clicks) {
      if (time) pieces.push({ first: time.getTime(), last: time.getTime(), pages: page ? [page] : [] });
    }
    this.keep(merge(pieces));
  }

  *handleExpiredTimer(user: string, timerValues: TimerValues) {
    const stillOpen: OpenSession[] = [];
    for (const session of this.open.get()) {
      const { first, last, pages } = session;
      if (last + GAP > timerValues.getCurrentWatermarkInMs()) stillOpen.push(session);
      else yield { user, start: new Date(first), minutes: (last - first) / MINUTE, pages: pages.length };
    }
    this.keep(stillOpen);
  }

  /** Stores the sessions, with one timer for the end of the earliest. */
  private keep(sessions: OpenSession[]) {
    // A new timer does not replace an old one.
    for (const timer of [...this.handle.listTimers()]) this.handle.deleteTimer(timer);
    const [earliest] = sessions;
    if (earliest) {
      this.open.put(sessions);
      this.handle.registerTimer(earliest.last + GAP);
    } else {
      // Spark refuses to store an empty list.
      this.open.clear();
    }
  }
}

/** Joins the pieces that are less than the gap apart, and returns them in order of time. */
function merge(pieces: OpenSession[]): OpenSession[] {
  const sessions: OpenSession[] = [];
  for (const piece of pieces.toSorted((a, b) => a.first - b.first)) {
    const previous = sessions.at(-1);
    if (previous && piece.first < previous.last + GAP) {
      previous.last = Math.max(previous.last, piece.last);
      previous.pages = [...new Set([...previous.pages, ...piece.pages])];
    } else {
      sessions.push({ ...piece });
    }
  }
  return sessions;
}

export default transformWithState({
  processor: () => new Sessions(),
  groupBy: 'user',
  timeMode: 'EventTime',
  watermark: { column: 'time', delay: '10 minutes' },
  inputStructType: 'user string not null, page string, time timestamp',
  outputStructType: 'user string, start timestamp, minutes double, pages int',
});
