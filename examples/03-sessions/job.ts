import { defineProcessor, transformWithState } from 'tws-tester';
import type { Infer, ListState, StatefulProcessorHandle } from 'tws-tester';

export const CLICK = 'user string not null, page string, time timestamp';
const OPEN_SESSION = 'first long not null, last long not null, pages array<string> not null';
type OpenSession = Infer<typeof OPEN_SESSION>;

const MINUTE = 60_000;
const GAP = 30 * MINUTE;

/** Emits a session, with its number of different pages, once 30 minutes have passed without a click. */
export const sessions = defineProcessor({
  keyType: 'string',
  inputStructType: CLICK,
  outputStructType: 'user string, start timestamp, minutes double, pages int',
  // A list, since the next session can begin before the watermark has closed the one before it.
  state: { open: { list: OPEN_SESSION } },

  handleInputRows(_user, clicks) {
    const pieces = [...this.state.open.get()];
    for (const { page, time } of clicks) {
      if (time) pieces.push({ first: time.getTime(), last: time.getTime(), pages: page ? [page] : [] });
    }
    keep(merge(pieces), this.state.open, this.handle);
  },

  *handleExpiredTimer(user, timerValues) {
    const stillOpen: OpenSession[] = [];
    for (const session of this.state.open.get()) {
      const { first, last, pages } = session;
      if (last + GAP > timerValues.getCurrentWatermarkInMs()) stillOpen.push(session);
      else yield { user, start: new Date(first), minutes: (last - first) / MINUTE, pages: pages.length };
    }
    keep(stillOpen, this.state.open, this.handle);
  },
});

/** Joins the pieces that are less than the gap apart, and returns them in order of time. */
function merge(pieces: OpenSession[]): OpenSession[] {
  const merged: OpenSession[] = [];
  for (const piece of pieces.toSorted((a, b) => a.first - b.first)) {
    const previous = merged.at(-1);
    if (previous && piece.first < previous.last + GAP) {
      previous.last = Math.max(previous.last, piece.last);
      previous.pages = [...new Set([...previous.pages, ...piece.pages])];
    } else {
      merged.push({ ...piece });
    }
  }
  return merged;
}

/** Stores the sessions, with one timer for the end of the earliest. */
function keep(stillOpen: OpenSession[], open: ListState<OpenSession>, handle: StatefulProcessorHandle) {
  // A new timer does not replace an old one.
  for (const timer of handle.listTimers()) handle.deleteTimer(timer);
  const [earliest] = stillOpen;
  if (earliest) {
    open.put(stillOpen);
    handle.registerTimer(earliest.last + GAP);
  } else {
    // Spark refuses to store an empty list.
    open.clear();
  }
}

export const query = {
  groupBy: 'user',
  timeMode: 'EventTime',
  watermark: { column: 'time', delay: '10 minutes' },
  inputStructType: CLICK,
} as const;

export default transformWithState({ ...query, processor: sessions });
