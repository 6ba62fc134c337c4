import { readStream } from 'tws-tester';

export const MINUTE = 60_000;
export const at = (minutes) => new Date(minutes * MINUTE);

/** Counts a user's rows, and emits the count once ten minutes of event time have passed without one. */
export class Sessions {
  init(handle) {
    this.handle = handle;
    this.open = handle.getValueState('open', 'long');
  }

  handleInputRows(_user, rows) {
    const times = Array.from(rows, ({ ts }) => ts.getTime() + 10 * MINUTE);
    const pending = [...this.handle.listTimers()];
    for (const timer of pending) this.handle.deleteTimer(timer);
    this.handle.registerTimer(Math.max(...times, ...pending));
    this.open.update((this.open.get() ?? 0) + times.length);
  }

  *handleExpiredTimer(user, _timerValues, info) {
    yield { user, pages: this.open.get(), end: info.getExpiryTimeInMs() };
    this.open.clear();
  }
}

export const sessionOptions = {
  processor: () => new Sessions(),
  timeMode: 'EventTime',
  outputStructType: 'user string, pages int, end timestamp',
  eventTimeColumnName: 'end',
};

export const CLICK = 'user string, id long, ts timestamp';
export const click = (user, id, minutes) => ({ user, id, ts: at(minutes) });
export const message = (...parts) => ({ value: JSON.stringify(click(...parts)) });

/** Operator 2 is the dedupe, 1 the sessions and 0 the window. */
export const hourlySessions = (clicks) =>
  clicks
    .filter(({ user }) => user !== 'bot')
    .withWatermark('ts', '1 minute')
    .dropDuplicatesWithinWatermark(['id'])
    .groupBy('user')
    .transformWithState(sessionOptions)
    .groupBy('user')
    .window('end', '1 hour')
    .agg({ sessions: 'count(*)', pages: 'sum(pages)' });

export const fromMessages = hourlySessions(
  readStream('value string').map(({ value }) => JSON.parse(value), CLICK),
);

export const source = (name) => readStream(CLICK, { name }).withWatermark('ts', 0);
