import {
  defineProcessor,
  flatMapGroupsWithState,
  StatefulProcessor,
  transformWithState,
  type ExpiredTimerInfo,
  type GroupState,
  type MapState,
  type StatefulProcessorHandle,
  type TimerValues,
} from 'tws-tester';
import { defaultsAnd, groupsOf, HOUR, MINUTE, sum, type ReportedBug } from './reported-bug.js';

const hourOf = (time: Date) => Math.floor(+time / HOUR) * HOUR;

interface Sale {
  cents: number;
  soldAt: Date;
}

class HourlySales extends StatefulProcessor<string, Sale, { shop: string; hour: number; cents: number }> {
  private timers!: StatefulProcessorHandle;
  private totals!: MapState<number, number>;

  constructor(private readonly buggy: boolean) {
    super();
  }

  init(handle: StatefulProcessorHandle) {
    this.timers = handle;
    this.totals = handle.getMapState('totals', 'long', 'long');
  }

  handleInputRows(_shop: string, sales: Iterable<Sale>) {
    for (const { cents, soldAt } of sales) {
      const hour = hourOf(soldAt);
      this.totals.updateValue(hour, (this.totals.getValue(hour) ?? 0) + cents);
      this.timers.registerTimer(hour + HOUR);
    }
  }

  *handleExpiredTimer(shop: string, _timerValues: TimerValues, timer: ExpiredTimerInfo) {
    const hour = timer.getExpiryTimeInMs() - HOUR;
    const cents = this.totals.getValue(hour);
    if (cents !== undefined) yield { shop, hour, cents };
    if (this.buggy) this.totals.clear();
    else this.totals.removeKey(hour);
  }
}

const SESSION_GAP = 30 * MINUTE;

interface Session {
  first: number;
  last: number;
  clicks: number;
}

const touches = (session: Session, time: number) =>
  time > session.first - SESSION_GAP && time < session.last + SESSION_GAP;

const merge = (sessions: Session[]): Session => ({
  first: Math.min(...sessions.map(({ first }) => first)),
  last: Math.max(...sessions.map(({ last }) => last)),
  clicks: sum(sessions.map(({ clicks }) => clicks)),
});

function sessionsOf(clicks: { user: string; ts: Date }[]) {
  const sessions: (Session & { user: string })[] = [];
  for (const { user, ts } of clicks.toSorted((a, b) => +a.ts - +b.ts)) {
    const open = sessions.findLast((session) => session.user === user);
    if (open && +ts - open.last < SESSION_GAP) Object.assign(open, { last: +ts, clicks: open.clicks + 1 });
    else sessions.push({ user, first: +ts, last: +ts, clicks: 1 });
  }
  return sessions;
}

export const eventTimeBugs: ReportedBug[] = [
  {
    name: 'closing one hour clears the hours that are still open',
    job: (buggy) =>
      transformWithState({
        processor: () => new HourlySales(buggy),
        groupBy: 'shop',
        timeMode: 'EventTime',
        watermark: { column: 'soldAt', delay: '10 minutes' },
        inputStructType: 'shop string not null, cents int not null, soldAt timestamp not null',
        outputStructType: 'shop string, hour long, cents long',
      }),
    options: {
      properties: defaultsAnd('drains'),
      reference: (rows) =>
        groupsOf(rows, (row) => [row.shop, hourOf(row.soldAt)]).map((sales) => ({
          shop: sales[0].shop,
          hour: hourOf(sales[0].soldAt),
          cents: sum(sales.map(({ cents }) => cents)),
        })),
    },
  },
  {
    name: 'a click between two sessions joins only one of them',
    job: (buggy) =>
      transformWithState({
        processor: defineProcessor({
          keyType: 'string',
          inputStructType: 'ts timestamp not null',
          outputStructType: 'user string, first long, last long, clicks long',
          state: { open: { map: ['long', 'first long not null, last long not null, clicks long not null'] } },
          handleInputRows(_user, clicks) {
            for (const { ts } of clicks) {
              const near = [...this.state.open.values()].filter((session) => touches(session, +ts));
              const joined = buggy ? near.slice(0, 1) : near;
              for (const { last } of joined) {
                this.state.open.removeKey(last + SESSION_GAP);
                this.handle.deleteTimer(last + SESSION_GAP);
              }
              const session = merge([...joined, { first: +ts, last: +ts, clicks: 1 }]);
              this.state.open.updateValue(session.last + SESSION_GAP, session);
              this.handle.registerTimer(session.last + SESSION_GAP);
            }
          },
          *handleExpiredTimer(user, _timerValues, timer) {
            yield { user, ...this.state.open.getValue(timer.getExpiryTimeInMs())! };
            this.state.open.removeKey(timer.getExpiryTimeInMs());
          },
        }),
        groupBy: 'user',
        timeMode: 'EventTime',
        watermark: { column: 'ts', delay: '1 hour' },
        inputStructType: 'user string not null, ts timestamp not null',
      }),
    options: { properties: defaultsAnd('drains'), reference: sessionsOf },
  },
  {
    name: 'a buffer that sorts by time keeps one row for each millisecond',
    job: (buggy) =>
      transformWithState({
        processor: defineProcessor({
          keyType: 'string',
          inputStructType: 'shares int not null, tradedAt timestamp not null',
          outputStructType: 'symbol string, shares int, tradedAt timestamp',
          state: { waiting: { map: ['long', 'array<int>'] } },
          handleInputRows(_symbol, trades) {
            for (const { shares, tradedAt } of trades) {
              const others = buggy ? [] : (this.state.waiting.getValue(+tradedAt) ?? []);
              this.state.waiting.updateValue(+tradedAt, [...others, shares]);
              this.handle.registerTimer(+tradedAt);
            }
          },
          *handleExpiredTimer(symbol, _timerValues, timer) {
            const time = timer.getExpiryTimeInMs();
            for (const shares of this.state.waiting.getValue(time) ?? [])
              yield { symbol, shares, tradedAt: new Date(time) };
            this.state.waiting.removeKey(time);
          },
        }),
        groupBy: 'symbol',
        timeMode: 'EventTime',
        watermark: { column: 'tradedAt', delay: '5 seconds' },
        inputStructType: 'symbol string not null, shares int not null, tradedAt timestamp not null',
      }),
    options: { properties: defaultsAnd('drains'), reference: (rows) => rows },
  },
  {
    name: 'a row on the boundary is counted in the window before',
    job(buggy) {
      const length = 5 * MINUTE;
      const endOf = (time: number) =>
        (buggy ? Math.ceil(time / length) : Math.floor(time / length) + 1) * length;
      return transformWithState({
        processor: defineProcessor({
          keyType: 'string',
          inputStructType: 'level string not null, ts timestamp not null',
          outputStructType: 'host string, start long, errors long',
          state: { errors: { map: ['long', 'long'] } },
          handleInputRows(_host, lines) {
            for (const { level, ts } of lines) {
              if (level !== 'ERROR') continue;
              const end = endOf(ts.getTime());
              this.state.errors.updateValue(end, (this.state.errors.getValue(end) ?? 0) + 1);
              this.handle.registerTimer(end);
            }
          },
          *handleExpiredTimer(host, _timerValues, timer) {
            const end = timer.getExpiryTimeInMs();
            yield { host, start: end - length, errors: this.state.errors.getValue(end) ?? 0 };
            this.state.errors.removeKey(end);
          },
        }),
        groupBy: 'host',
        timeMode: 'EventTime',
        watermark: { column: 'ts', delay: '30 seconds' },
        inputStructType: 'host string not null, level string not null, ts timestamp not null',
      });
    },
    options: {
      reference: (rows) =>
        groupsOf(
          rows
            .filter(({ level }) => level === 'ERROR')
            .map(({ host, ts }) => ({ host, start: +ts - (+ts % (5 * MINUTE)) })),
          (line) => line,
        ).map((lines) => ({ ...lines[0], errors: lines.length })),
    },
  },
  {
    name: 'a slow row sets a timeout that is before the watermark',
    job: (buggy) =>
      flatMapGroupsWithState({
        func(vehicle: string, pings: Iterable<{ ts: Date }>, state: GroupState<number>) {
          if (state.hasTimedOut) {
            const parkedAt = state.get();
            state.remove();
            return [{ vehicle, parkedAt }];
          }
          const latest = Math.max(state.getOption() ?? 0, ...[...pings].map(({ ts }) => ts.getTime()));
          const deadline = latest + 10 * MINUTE;
          state.update(latest);
          state.setTimeoutTimestamp(buggy ? deadline : Math.max(deadline, state.getCurrentWatermarkMs() + 1));
          return [];
        },
        groupBy: 'vehicle',
        timeoutConf: 'EventTimeTimeout',
        watermark: { column: 'ts', delay: '2 minutes' },
        inputStructType: 'vehicle string not null, ts timestamp not null',
        stateStructType: 'long',
        outputStructType: 'vehicle string, parkedAt long',
      }),
    options: { properties: defaultsAnd('drains') },
  },
];
