import { defineProcessor, readStream } from 'tws-tester';

const GAP = 30 * 60_000;

/** The click in a message, or none. To throw would fail the batch, and every retry of it. */
function parse(message: string | null) {
  try {
    const { user, time } = JSON.parse(message ?? '');
    const isClick = typeof user === 'string' && /^\d{4}-.*Z$/.test(time) && Date.parse(time) > 0;
    return isClick ? [{ user, time: new Date(time) }] : [];
  } catch {
    return [];
  }
}

/** Emits a session once 30 minutes have passed without a click. */
const sessions = defineProcessor({
  keyType: 'string',
  inputStructType: 'time timestamp not null',
  outputStructType: 'user string, start timestamp, end timestamp, clicks int',
  state: { times: { list: 'timestamp' } },

  handleInputRows(_user, clicks) {
    for (const { time } of clicks) {
      this.state.times.appendValue(time);
      // Any click may turn out to be the last of its session.
      this.handle.registerTimer(+time + GAP);
    }
  },

  *handleExpiredTimer(user, _timerValues, timer) {
    const deadline = timer.getExpiryTimeInMs();
    const times = [...this.state.times.get()].sort((a, b) => +a - +b);
    const session = times.filter((time) => +time < deadline);
    const [start, end] = [session[0]!, session.at(-1)!];
    if (+end + GAP > deadline) return;

    yield { user, start, end, clicks: session.length };
    this.state.times.clear();
    for (const time of times.slice(session.length)) this.state.times.appendValue(time);
  },
});

export default readStream('value string')
  .flatMap(({ value }) => parse(value), 'user string not null, time timestamp not null')
  .withWatermark('time', '10 minutes')
  .groupBy('user')
  .transformWithState({ processor: sessions, timeMode: 'EventTime' });
