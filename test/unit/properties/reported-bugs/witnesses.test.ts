import { StreamTester, type Job } from 'tws-tester';
import { expect, test } from 'vitest';
import { reportedBugs } from './index.js';
import { HOUR, MINUTE } from './reported-bug.js';

const NINE = Date.parse('2026-03-02T09:00Z');
const at = (minutes: number) => NINE + minutes * MINUTE;
const date = (minutes: number) => new Date(at(minutes));
const times = <Row>(count: number, row: Row) => Array.from({ length: count }, () => row);
const each = (shared: object, column: string, values: unknown[]) =>
  values.map((value) => ({ ...shared, [column]: value }));

/** Plays batches a minute apart from nine o'clock, and then lets time run out. */
function drained(job: Job, batches: object[]) {
  const stream = new StreamTester(job);
  batches.forEach((rows, index) => stream.batch(rows as object[], { processingTime: at(index) }));
  stream.drain();
  return stream;
}

const outputOf =
  (...batches: object[]) =>
  (job: Job) =>
    drained(job, batches).output;

const keysLeftIn =
  (stateVarName: string, ...batches: object[]) =>
  (job: Job) =>
    drained(job, batches).readState({ stateVarName }).length;

/** What `play` sees of the twin and of the buggy job. A pattern stands for an error. */
const witnesses: Record<string, { play(job: Job): unknown; right: unknown; wrong: unknown }> = {
  'a payment that is delivered again revives a cancelled order': {
    play: outputOf(each({ orderId: 'o' }, 'event', ['CREATED', 'PAID', 'CANCELLED', 'PAID', 'PACKED'])),
    right: [{ orderId: 'o', action: 'REFUND' }],
    wrong: each({ orderId: 'o' }, 'action', ['REFUND', 'SHIP']),
  },
  'a good login resets the count of failures only in memory': {
    play: outputOf(
      times(4, { user: 'u', result: 'BAD_PASSWORD' }),
      [{ user: 'u', result: 'SUCCESS' }],
      [{ user: 'u', result: 'BAD_PASSWORD' }],
    ),
    right: [],
    wrong: [{ user: 'u' }],
  },
  'a delete forgets its version, so an older update brings the record back': {
    play: outputOf([{ id: 1, op: 'DELETE', version: 2 }], [{ id: 1, op: 'UPDATE', version: 1 }]),
    right: [{ id: 1, version: 2, deleted: true }],
    wrong: [
      { id: 1, version: 2, deleted: true },
      { id: 1, version: 1, deleted: false },
    ],
  },
  'a basket of exactly the threshold gets no free shipping': {
    play: outputOf(each({ basket: 'b', cents: 5000 }, 'action', ['ADD_ITEM', 'ADD_ITEM', 'CHECKOUT'])),
    right: [{ basket: 'b', total: 10_000, shipping: 0 }],
    wrong: [{ basket: 'b', total: 10_000, shipping: 499 }],
  },

  'the old timer is deleted by the wrong time, so a live device is called offline': {
    play: outputOf([{ device: 'd' }], [{ device: 'd' }]),
    right: [{ device: 'd', silentMs: 5 * MINUTE }],
    wrong: [{ device: 'd', silentMs: 4 * MINUTE }],
  },
  'a paid booking leaves its timer, which then finds no state': {
    play: outputOf(each({ booking: 'b', seats: 2 }, 'status', ['RESERVED', 'PAID'])),
    right: [],
    wrong: /undefined.*seats/,
  },
  'a batch of keep-alives returns early and loses the timeout': {
    play: keysLeftIn('state', [{ viewer: 'v', type: 'PLAY' }], [{ viewer: 'v', type: 'KEEP_ALIVE' }]),
    right: 0,
    wrong: 1,
  },
  'a periodic report sets its timer again for ever': {
    play(job) {
      const stream = new StreamTester(job);
      stream.batch([{ service: 's' }]);
      for (let minute = 1; minute <= 10; minute++) stream.advanceProcessingTime(MINUTE);
      return stream.peekTimers('s');
    },
    right: [],
    wrong: [11 * MINUTE],
  },
  'an abandoned cart keeps its coupon': {
    play: keysLeftIn('coupon', [{ shopper: 's', action: 'APPLY_COUPON', code: 'SAVE10' }]),
    right: 0,
    wrong: 1,
  },
  'a timer is set to a duration and not a time, so it lies in the past': {
    play: outputOf([{ ticket: 't', priority: 'URGENT' }]),
    right: [{ ticket: 't', waitedMs: HOUR }],
    wrong: [{ ticket: 't', waitedMs: 0 }],
  },
  'the TTL ends with the timer, so the digest is empty': {
    play: outputOf([{ user: 'u', subject: 'Welcome' }]),
    right: [{ user: 'u', subject: 'Welcome' }],
    wrong: [],
  },

  'closing one hour clears the hours that are still open': {
    play: outputOf(each({ shop: 's', cents: 7 }, 'soldAt', [at(30), at(90)])),
    right: each({ shop: 's', cents: 7 }, 'hour', [at(0), at(60)]),
    wrong: [{ shop: 's', cents: 7, hour: at(0) }],
  },
  'a click between two sessions joins only one of them': {
    play: outputOf(each({ user: 'u' }, 'ts', [at(0), at(40), at(20)])),
    right: [{ user: 'u', first: at(0), last: at(40), clicks: 3 }],
    wrong: [
      { user: 'u', first: at(0), last: at(20), clicks: 2 },
      { user: 'u', first: at(40), last: at(40), clicks: 1 },
    ],
  },
  'a buffer that sorts by time keeps one row for each millisecond': {
    play: outputOf(each({ symbol: 's', tradedAt: date(0) }, 'shares', [10, 20])),
    right: each({ symbol: 's', tradedAt: date(0) }, 'shares', [10, 20]),
    wrong: [{ symbol: 's', tradedAt: date(0), shares: 20 }],
  },
  'a row on the boundary is counted in the window before': {
    play: outputOf([{ host: 'h', level: 'ERROR', ts: at(5) }]),
    right: [{ host: 'h', start: at(5), errors: 1 }],
    wrong: [{ host: 'h', start: at(0), errors: 1 }],
  },
  'a slow row sets a timeout that is before the watermark': {
    play: outputOf([{ vehicle: 'prompt', ts: at(60) }], [{ vehicle: 'slow', ts: at(0) }]),
    right: [
      { vehicle: 'slow', parkedAt: at(0) },
      { vehicle: 'prompt', parkedAt: at(60) },
    ],
    wrong: /watermark/,
  },

  'the last row of a batch is taken for the newest': {
    play: outputOf([
      { parcel: 'p', depot: 'Leeds', scannedAt: at(10) },
      { parcel: 'p', depot: 'York', scannedAt: at(0) },
    ]),
    right: [{ parcel: 'p', depot: 'Leeds' }],
    wrong: [{ parcel: 'p', depot: 'York' }],
  },
  'only the first frame of a key is read': {
    play: outputOf(times(10_001, { meter: 'm', wattHours: 1 })),
    right: [{ meter: 'm', total: 10_001 }],
    wrong: [{ meter: 'm', total: 10_000 }],
  },
  'a duplicate within one batch is charged twice': {
    play: outputOf(times(2, { customer: 'c', paymentId: 'p', cents: 5 })),
    right: [{ customer: 'c', paymentId: 'p', cents: 5 }],
    wrong: times(2, { customer: 'c', paymentId: 'p', cents: 5 }),
  },
  'a batch steps over the size at which the buffer is flushed': {
    play: outputOf(times(99, { index: 'i', document: 'd' }), times(2, { index: 'i', document: 'd' })),
    right: [{ index: 'i', documents: times(100, 'd') }],
    wrong: [],
  },
  'a flag on the instance silences the next account': {
    play: outputOf(each({ amount: 12_000 }, 'account', ['a', 'b'])),
    right: [{ account: 'a' }, { account: 'b' }],
    wrong: [{ account: 'a' }],
  },
  'a cache on the instance is never filled from state, so invoice numbers start again': {
    play: outputOf(...times(2, [{ tenant: 't', status: 'COMPLETED' }])),
    right: each({ tenant: 't' }, 'invoice', [1001, 1002]),
    wrong: each({ tenant: 't' }, 'invoice', [1001, 1001]),
  },

  'a missing reading counts as zero degrees': {
    play: outputOf([{ fridge: 'f', celsius: null }]),
    right: [],
    wrong: [{ fridge: 'f', alert: 'TOO_COLD', count: 1 }],
  },
  'a stock of zero is taken for no state, so the restock is missed': {
    play: outputOf(each({ sku: 's' }, 'onHand', [3, 0, 12])),
    right: each({ sku: 's' }, 'change', [-3, 12]),
    wrong: [{ sku: 's', change: -3 }],
  },
  'a total of bytes outgrows its int': {
    play: outputOf(times(3, { subscriber: 's', bytes: 800_000_000 })),
    right: [{ subscriber: 's', bytes: 2_400_000_000 }],
    wrong: /2400000000.*int/,
  },
  'the last player to leave puts an empty list': {
    play: outputOf(each({ lobby: 'l', player: 'p' }, 'action', ['JOIN', 'LEAVE'])),
    right: [{ lobby: 'l', players: 0 }],
    wrong: /empty/i,
  },
  'each call renews the TTL of a rate limit, so a slow client is throttled': {
    play(job) {
      const stream = new StreamTester(job);
      for (let call = 0; call < 11; call++) stream.batch([{ apiKey: 'k' }], { processingTime: at(call / 2) });
      return stream.output.at(-1);
    },
    right: { apiKey: 'k', at: at(5), allowed: true },
    wrong: { apiKey: 'k', at: at(5), allowed: false },
  },

  'a dedupe without the time column never forgets': {
    play: (job) =>
      drained(job, [[{ eventId: 'e', page: '/', ts: at(0) }]]).readState({ operatorId: 1 }).length,
    right: 0,
    wrong: 1,
  },
  'refunds are made negative twice when they come with a sign': {
    play: outputOf([{ merchant: 'm', type: 'REFUND', cents: -500, ts: at(5) }]),
    right: [{ window: { start: date(0), end: date(60) }, merchant: 'm', revenue: -500 }],
    wrong: [{ window: { start: date(0), end: date(60) }, merchant: 'm', revenue: 500 }],
  },
  'a join drops a shipment that comes before its order': {
    play: outputOf({ shipments: [{ orderId: 1 }] }, { orders: [{ orderId: 1 }] }),
    right: [{ orderId: 1 }],
    wrong: [],
  },
};

test('each bug has one witness', () => {
  expect(reportedBugs.map(({ name }) => name)).toEqual(Object.keys(witnesses));
});

for (const { name, job } of reportedBugs) {
  test(name, () => {
    const { play, right, wrong } = witnesses[name]!;
    expect(play(job(false))).toEqual(right);
    if (wrong instanceof RegExp) expect(() => play(job(true))).toThrow(wrong);
    else expect(play(job(true))).toEqual(wrong);
  });
}
