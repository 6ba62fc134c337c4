import { defineProcessor, readStream } from 'tws-tester';

const GAP = 30 * 60_000;

/** A static table. A site that is not in it belongs to nobody. */
const SITES = [
  { site: 'shoes.example', customer: 'Stride' },
  { site: 'boots.example', customer: 'Stride' },
  { site: 'hats.example', customer: 'Brim' },
];

/** The click in a message, or none. To throw would fail the batch, and every retry of it. */
function parse(message: string | null) {
  try {
    const { id, site, user, time } = JSON.parse(message ?? '');
    const isWhole = [id, site, user, time].every((field) => typeof field === 'string');
    const isUtc = isWhole && /^\d{4}-.*Z$/.test(time) && Date.parse(time) > 0;
    return isUtc ? [{ id, site, user, time: new Date(time) }] : [];
  } catch {
    return [];
  }
}

/** Emits a session when it ends, which is 30 minutes after its last click. */
export const sessions = defineProcessor({
  inputStructType: 'time timestamp',
  outputStructType: 'customer string, start timestamp, end timestamp, clicks int',
  state: { times: { list: 'long' } },

  handleInputRows(_key: [customer: string, user: string], clicks) {
    for (const { time } of clicks) {
      if (!time) continue;
      this.state.times.appendValue(time.getTime());
      // Any click may turn out to be the last of its session.
      this.handle.registerTimer(time.getTime() + GAP);
    }
  },

  *handleExpiredTimer([customer], _timerValues, timer) {
    const end = timer.getExpiryTimeInMs();
    const times = [...this.state.times.get()].sort((a, b) => a - b);
    const session = times.filter((ms) => ms < end);
    if (session.some((ms) => ms + GAP > end)) return;

    yield { customer, start: new Date(session[0]!), end: new Date(end), clicks: session.length };
    if (times.length > session.length) this.state.times.put(times.slice(session.length));
    else this.state.times.clear();
  },
});

export const clicks = readStream('value string')
  .flatMap(({ value }) => parse(value), 'id string, site string, user string not null, time timestamp')
  // An inner join with the table: one row for each match.
  .flatMap(
    ({ site, ...click }) =>
      SITES.filter((row) => row.site === site).map(({ customer }) => ({ ...click, customer })),
    'id string, customer string not null, user string not null, time timestamp',
  )
  // After the flatMaps, since they would lose the mark that makes a column the event time.
  .withWatermark('time', '10 minutes')
  .dropDuplicatesWithinWatermark(['id']);

export default clicks
  .groupBy(['customer', 'user'])
  .transformWithState({ processor: sessions, timeMode: 'EventTime', eventTimeColumnName: 'end' })
  .groupBy('customer')
  .window('end', '1 hour')
  .agg({ sessions: 'count(*)', clicks: 'sum(clicks)' });
