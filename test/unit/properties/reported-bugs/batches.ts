import {
  applyInPandasWithState,
  defineProcessor,
  mapGroupsWithState,
  StatefulProcessor,
  transformWithState,
  type Frame,
  type GroupState,
  type StatefulProcessorHandle,
  type ValueState,
} from 'tws-tester';
import { defaultsAnd, groupsOf, sum, type ReportedBug } from './reported-bug.js';

interface Scan {
  depot: string;
  scannedAt: Date;
}

// The depot settles a tie, so that the order of arrival never does.
const later = (a: Scan, b: Scan) =>
  (+a.scannedAt - +b.scannedAt || (a.depot > b.depot ? 1 : -1)) > 0 ? a : b;

const BULK_SIZE = 100;

const REPORTING_LIMIT = 10_000;

class LargeTransfers extends StatefulProcessor<string, { amount: number }, { account: string }> {
  private reported!: ValueState<boolean>;
  private alreadyReported = false;

  constructor(private readonly buggy: boolean) {
    super();
  }

  init(handle: StatefulProcessorHandle) {
    this.reported = handle.getValueState('reported', 'boolean');
  }

  *handleInputRows(account: string, transfers: Iterable<{ amount: number }>) {
    if (this.reported.exists()) this.alreadyReported = true;
    else if (!this.buggy) this.alreadyReported = false;
    for (const { amount } of transfers) if (amount > REPORTING_LIMIT) yield* this.report(account);
  }

  private *report(account: string) {
    if (this.alreadyReported) return;
    this.alreadyReported = true;
    this.reported.update(true);
    yield { account };
  }
}

class InvoiceNumbers extends StatefulProcessor<
  string,
  { status: string },
  { tenant: string; invoice: number }
> {
  private saved!: ValueState<number>;
  private readonly cache = new Map<string, number>();

  constructor(private readonly buggy: boolean) {
    super();
  }

  init(handle: StatefulProcessorHandle) {
    this.saved = handle.getValueState('lastInvoice', 'long');
  }

  *handleInputRows(tenant: string, orders: Iterable<{ status: string }>) {
    for (const { status } of orders) if (status === 'COMPLETED') yield { tenant, invoice: this.next(tenant) };
  }

  private next(tenant: string) {
    const last = this.cache.get(tenant) ?? (this.buggy ? undefined : this.saved.get()) ?? 1000;
    this.cache.set(tenant, last + 1);
    this.saved.update(last + 1);
    return last + 1;
  }
}

export const batchBugs: ReportedBug[] = [
  {
    name: 'the last row of a batch is taken for the newest',
    job: (buggy) =>
      mapGroupsWithState({
        func(parcel: string, rows: Iterable<Scan>, state: GroupState<Scan>) {
          const scans = [...rows];
          const newest = buggy ? scans.at(-1)! : scans.reduce(later);
          const { depot, scannedAt } = state.exists ? later(state.get(), newest) : newest;
          state.update({ depot, scannedAt });
          return { parcel, depot };
        },
        groupBy: 'parcel',
        inputStructType: 'parcel string not null, depot string not null, scannedAt timestamp not null',
        stateStructType: 'depot string not null, scannedAt timestamp not null',
        outputStructType: 'parcel string, depot string',
      }),
    options: { properties: defaultsAnd('order-invariant', 'batching-invariant'), compare: 'lastPerKey' },
  },
  {
    name: 'only the first frame of a key is read',
    job: (buggy) =>
      applyInPandasWithState({
        *func(meter: string, frames: Iterable<Frame<{ wattHours: number }>>, state: GroupState<number>) {
          const read = buggy ? [...frames].slice(0, 1) : [...frames];
          const total = (state.getOption() ?? 0) + sum(read.flatMap((frame) => frame.wattHours));
          state.update(total);
          yield { meter: [meter], total: [total] };
        },
        groupBy: 'meter',
        outputMode: 'Update',
        inputStructType: 'meter string not null, wattHours int not null',
        stateStructType: 'long',
        outputStructType: 'meter string, total long',
      }),
    options: { properties: defaultsAnd('order-invariant', 'batching-invariant'), compare: 'lastPerKey' },
  },
  {
    name: 'a duplicate within one batch is charged twice',
    job: (buggy) =>
      transformWithState({
        processor: defineProcessor({
          keyType: 'string',
          inputStructType: 'paymentId string not null, cents int not null',
          outputStructType: 'customer string, paymentId string, cents int',
          state: { seen: { map: ['string', 'boolean'] } },
          *handleInputRows(customer, payments) {
            const fresh = [...payments].filter(({ paymentId }) => !this.state.seen.containsKey(paymentId));
            for (const payment of fresh) {
              if (!buggy && this.state.seen.containsKey(payment.paymentId)) continue;
              this.state.seen.updateValue(payment.paymentId, true);
              yield { customer, ...payment };
            }
          },
        }),
        groupBy: 'customer',
        inputStructType: 'customer string not null, paymentId string not null, cents int not null',
      }),
    options: {
      invariant: ({ output }) =>
        groupsOf(output, (row) => [row.customer, row.paymentId]).every((charges) => charges.length === 1),
    },
  },
  {
    name: 'a batch steps over the size at which the buffer is flushed',
    job: (buggy) =>
      transformWithState({
        processor: defineProcessor({
          keyType: 'string',
          inputStructType: 'document string not null',
          outputStructType: 'index string, documents array<string>',
          state: { buffer: { list: 'string' } },
          *handleInputRows(index, rows) {
            const buffer = [...this.state.buffer.get(), ...[...rows].map(({ document }) => document)];
            while (buggy ? buffer.length === BULK_SIZE : buffer.length >= BULK_SIZE)
              yield { index, documents: buffer.splice(0, BULK_SIZE) };
            if (buffer.length > 0) this.state.buffer.put(buffer);
            else this.state.buffer.clear();
          },
        }),
        groupBy: 'index',
        inputStructType: 'index string not null, document string not null',
      }),
    options: { properties: defaultsAnd('batching-invariant') },
  },
  {
    name: 'a flag on the instance silences the next account',
    job: (buggy) =>
      transformWithState({
        processor: () => new LargeTransfers(buggy),
        groupBy: 'account',
        inputStructType: 'account string not null, amount double not null',
        outputStructType: 'account string',
      }),
    options: {},
  },
  {
    name: 'a cache on the instance is never filled from state, so invoice numbers start again',
    job: (buggy) =>
      transformWithState({
        processor: () => new InvoiceNumbers(buggy),
        groupBy: 'tenant',
        inputStructType: 'tenant string not null, status string not null',
        outputStructType: 'tenant string, invoice long',
      }),
    options: { properties: defaultsAnd('batching-invariant') },
  },
];
