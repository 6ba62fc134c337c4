import {
  defineProcessor,
  flatMapGroupsWithState,
  StatefulProcessor,
  transformWithState,
  type ExpiredTimerInfo,
  type GroupState,
  type StatefulProcessorHandle,
  type TimerValues,
  type ValueState,
} from 'tws-tester';
import { defaultsAnd, HOUR, MINUTE, type ReportedBug } from './reported-bug.js';

const OFFLINE_AFTER = 5 * MINUTE;

class Heartbeats extends StatefulProcessor<string, unknown, { device: string; silentMs: number }> {
  private timers!: StatefulProcessorHandle;
  private lastSeen!: ValueState<number>;

  constructor(private readonly buggy: boolean) {
    super();
  }

  init(handle: StatefulProcessorHandle) {
    this.timers = handle;
    this.lastSeen = handle.getValueState('lastSeen', 'long');
  }

  handleInputRows(_device: string, _rows: Iterable<unknown>, timerValues: TimerValues) {
    const now = timerValues.getCurrentProcessingTimeInMs();
    const previous = this.lastSeen.get();
    if (previous !== undefined) this.timers.deleteTimer(this.buggy ? previous : previous + OFFLINE_AFTER);
    this.lastSeen.update(now);
    this.timers.registerTimer(now + OFFLINE_AFTER);
  }

  *handleExpiredTimer(device: string, _timerValues: TimerValues, timer: ExpiredTimerInfo) {
    const lastSeen = this.lastSeen.get();
    if (lastSeen === undefined) return;
    this.lastSeen.clear();
    yield { device, silentMs: timer.getExpiryTimeInMs() - lastSeen };
  }
}

const BOOKING = { holdMs: 15 * MINUTE, reserved: 'RESERVED', paid: 'PAID' } as const;

export const timerBugs: ReportedBug[] = [
  {
    name: 'the old timer is deleted by the wrong time, so a live device is called offline',
    job: (buggy) =>
      transformWithState({
        processor: () => new Heartbeats(buggy),
        groupBy: 'device',
        timeMode: 'ProcessingTime',
        inputStructType: 'device string not null, battery int',
        outputStructType: 'device string, silentMs long',
      }),
    options: {
      properties: defaultsAnd('drains'),
      invariant: ({ output }) => output.every(({ silentMs }) => silentMs >= OFFLINE_AFTER),
    },
  },
  {
    name: 'a paid booking leaves its timer, which then finds no state',
    job: (buggy) =>
      transformWithState({
        processor: defineProcessor({
          keyType: 'string',
          inputStructType: 'status string not null, seats int not null',
          outputStructType: 'booking string, released int',
          state: { hold: { value: 'seats int not null, until long not null' } },
          handleInputRows(_booking, rows, timerValues) {
            for (const { status, seats } of rows) {
              const hold = this.state.hold.get();
              if (status === BOOKING.reserved && !hold) {
                const until = timerValues.getCurrentProcessingTimeInMs() + BOOKING.holdMs;
                this.state.hold.update({ seats, until });
                this.handle.registerTimer(until);
              } else if (status === BOOKING.paid && hold) {
                this.state.hold.clear();
                if (!buggy) this.handle.deleteTimer(hold.until);
              }
            }
          },
          *handleExpiredTimer(booking) {
            yield { booking, released: this.state.hold.get()!.seats };
            this.state.hold.clear();
          },
        }),
        groupBy: 'booking',
        timeMode: 'ProcessingTime',
        inputStructType: 'booking string not null, status string not null, seats int not null',
      }),
    options: { properties: defaultsAnd('drains') },
  },
  {
    name: 'a batch of keep-alives returns early and loses the timeout',
    job: (buggy) =>
      flatMapGroupsWithState({
        func(viewer: string, events: Iterable<{ type: string }>, state: GroupState<number>) {
          if (state.hasTimedOut) {
            const plays = state.get();
            state.remove();
            return [{ viewer, plays }];
          }
          const plays = [...events].filter(({ type }) => type !== 'KEEP_ALIVE').length;
          if (plays === 0 && (buggy || !state.exists)) return [];
          state.update((state.getOption() ?? 0) + plays);
          state.setTimeoutDuration('30 minutes');
          return [];
        },
        groupBy: 'viewer',
        timeoutConf: 'ProcessingTimeTimeout',
        inputStructType: 'viewer string not null, type string not null',
        stateStructType: 'long',
        outputStructType: 'viewer string, plays long',
      }),
    options: { properties: defaultsAnd('drains') },
  },
  {
    name: 'a periodic report sets its timer again for ever',
    job: (buggy) =>
      transformWithState({
        processor: defineProcessor({
          keyType: 'string',
          outputStructType: 'service string, requests long',
          state: { requests: { value: 'long' } },
          handleInputRows(_service, rows, timerValues) {
            const before = this.state.requests.get();
            if (before === undefined)
              this.handle.registerTimer(timerValues.getCurrentProcessingTimeInMs() + MINUTE);
            this.state.requests.update((before ?? 0) + [...rows].length);
          },
          *handleExpiredTimer(service, timerValues) {
            const requests = this.state.requests.get() ?? 0;
            if (requests > 0) yield { service, requests };
            else if (!buggy) return this.state.requests.clear();
            this.state.requests.update(0);
            this.handle.registerTimer(timerValues.getCurrentProcessingTimeInMs() + MINUTE);
          },
        }),
        groupBy: 'service',
        timeMode: 'ProcessingTime',
        inputStructType: 'service string not null, path string',
      }),
    options: { properties: defaultsAnd('drains') },
  },
  {
    name: 'an abandoned cart keeps its coupon',
    job: (buggy) =>
      transformWithState({
        processor: defineProcessor({
          keyType: 'string',
          inputStructType: 'action string not null, code string not null',
          outputStructType: 'shopper string, items int, coupon string',
          state: { items: { list: 'string' }, coupon: { value: 'string' } },
          handleInputRows(_shopper, rows, timerValues) {
            for (const { action, code } of rows) {
              if (action === 'ADD') this.state.items.appendValue(code);
              else if (action === 'APPLY_COUPON' && code.startsWith('SAVE')) this.state.coupon.update(code);
            }
            for (const time of this.handle.listTimers()) this.handle.deleteTimer(time);
            this.handle.registerTimer(timerValues.getCurrentProcessingTimeInMs() + 24 * HOUR);
          },
          *handleExpiredTimer(shopper) {
            const items = [...this.state.items.get()].length;
            if (items > 0) yield { shopper, items, coupon: this.state.coupon.get() ?? null };
            this.state.items.clear();
            if (!buggy) this.state.coupon.clear();
          },
        }),
        groupBy: 'shopper',
        timeMode: 'ProcessingTime',
        inputStructType: 'shopper string not null, action string not null, code string not null',
      }),
    options: { properties: defaultsAnd('drains') },
  },
  {
    name: 'a timer is set to a duration and not a time, so it lies in the past',
    job: (buggy) =>
      transformWithState({
        processor: defineProcessor({
          keyType: 'string',
          inputStructType: 'priority string not null',
          outputStructType: 'ticket string, waitedMs long',
          state: { openedAt: { value: 'long' } },
          handleInputRows(_ticket, [first], timerValues) {
            if (this.state.openedAt.exists()) return;
            const now = timerValues.getCurrentProcessingTimeInMs();
            const allowed = first?.priority === 'URGENT' ? HOUR : 8 * HOUR;
            this.state.openedAt.update(now);
            this.handle.registerTimer(buggy ? allowed : now + allowed);
          },
          *handleExpiredTimer(ticket, timerValues) {
            yield {
              ticket,
              waitedMs: timerValues.getCurrentProcessingTimeInMs() - this.state.openedAt.get()!,
            };
            this.state.openedAt.clear();
          },
        }),
        groupBy: 'ticket',
        timeMode: 'ProcessingTime',
        inputStructType: 'ticket string not null, priority string not null',
      }),
    options: { invariant: ({ output }) => output.every(({ waitedMs }) => waitedMs >= HOUR) },
  },
  {
    name: 'the TTL ends with the timer, so the digest is empty',
    job: (buggy) =>
      transformWithState({
        processor: defineProcessor({
          keyType: 'string',
          inputStructType: 'subject string not null',
          outputStructType: 'user string, subject string',
          state: { unsent: { list: 'string', ttl: buggy ? '10 minutes' : 0 } },
          handleInputRows(_user, rows, timerValues) {
            this.state.unsent.appendList([...rows].map(({ subject }) => subject));
            if ([...this.handle.listTimers()].length > 0) return;
            this.handle.registerTimer(timerValues.getCurrentProcessingTimeInMs() + 10 * MINUTE);
          },
          *handleExpiredTimer(user) {
            for (const subject of this.state.unsent.get()) yield { user, subject };
            this.state.unsent.clear();
          },
        }),
        groupBy: 'user',
        timeMode: 'ProcessingTime',
        inputStructType: 'user string not null, subject string not null',
      }),
    // Every notification is sent, once.
    options: { properties: defaultsAnd('drains'), reference: (rows) => rows },
  },
];
