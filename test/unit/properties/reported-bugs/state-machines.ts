import {
  defineProcessor,
  flatMapGroupsWithState,
  StatefulProcessor,
  transformWithState,
  type GroupState,
  type StatefulProcessorHandle,
  type ValueState,
} from 'tws-tester';
import { defaultsAnd, groupsOf, type ReportedBug } from './reported-bug.js';

enum OrderStatus {
  Created = 'CREATED',
  Paid = 'PAID',
  Packed = 'PACKED',
  Cancelled = 'CANCELLED',
}

class Fulfilment extends StatefulProcessor<string, { event: string }, { orderId: string; action: string }> {
  private status!: ValueState<string>;

  constructor(private readonly buggy: boolean) {
    super();
  }

  init(handle: StatefulProcessorHandle) {
    this.status = handle.getValueState('status', 'string');
  }

  *handleInputRows(orderId: string, rows: Iterable<{ event: string }>) {
    for (const { event } of rows) {
      const status = this.status.get();
      if (!this.allows(status, event)) continue;
      this.status.update(event);
      if (event === OrderStatus.Packed) yield { orderId, action: 'SHIP' };
      if (event === OrderStatus.Cancelled && status === OrderStatus.Paid) yield { orderId, action: 'REFUND' };
    }
  }

  private allows(status: string | undefined, event: string) {
    switch (event) {
      case OrderStatus.Created:
        return status === undefined;
      case OrderStatus.Paid:
        if (this.buggy) return status !== undefined && status !== OrderStatus.Packed;
        return status === OrderStatus.Created;
      case OrderStatus.Packed:
        return status === OrderStatus.Paid;
      case OrderStatus.Cancelled:
        return status === OrderStatus.Created || status === OrderStatus.Paid;
      default:
        return false;
    }
  }
}

const MAX_FAILED_LOGINS = 5;

const FREE_SHIPPING_CENTS = 10_000;

interface Change {
  id: number;
  op: string;
  version: number;
}

const isDelete = ({ op }: Change) => op === 'DELETE';

export const stateMachineBugs: ReportedBug[] = [
  {
    name: 'a payment that is delivered again revives a cancelled order',
    job: (buggy) =>
      transformWithState({
        processor: () => new Fulfilment(buggy),
        groupBy: 'orderId',
        inputStructType: 'orderId string not null, event string not null',
        outputStructType: 'orderId string, action string',
      }),
    options: {
      // An order is shipped or refunded, and only once.
      invariant: ({ output }) => groupsOf(output, (row) => row.orderId).every((rows) => rows.length === 1),
    },
  },
  {
    name: 'a good login resets the count of failures only in memory',
    job: (buggy) =>
      flatMapGroupsWithState({
        *func(user: string, logins: Iterable<{ result: string }>, state: GroupState<number>) {
          let failures = state.getOption() ?? 0;
          for (const { result } of logins) {
            if (result === 'SUCCESS') failures = 0;
            else if (result === 'BAD_PASSWORD' && ++failures === MAX_FAILED_LOGINS) yield { user };
          }
          if (failures > 0) state.update(failures);
          else if (!buggy) state.remove();
        },
        groupBy: 'user',
        inputStructType: 'user string not null, result string not null',
        stateStructType: 'long',
        outputStructType: 'user string',
      }),
    options: { properties: defaultsAnd('batching-invariant') },
  },
  {
    name: 'a delete forgets its version, so an older update brings the record back',
    job: (buggy) =>
      transformWithState({
        processor: defineProcessor({
          keyType: 'int',
          inputStructType: 'id int not null, op string not null, version int not null',
          outputStructType: 'id int, version int, deleted boolean',
          state: { version: { value: 'int' } },
          *handleInputRows(id, changes) {
            for (const change of changes) {
              const applied = this.state.version.get();
              if (applied !== undefined && change.version <= applied) continue;
              if (buggy && isDelete(change)) this.state.version.clear();
              else this.state.version.update(change.version);
              yield { id, version: change.version, deleted: isDelete(change) };
            }
          },
        }),
        groupBy: 'id',
        inputStructType: 'id int not null, op string not null, version int not null',
      }),
    options: {
      // No version of a record is published after a newer one.
      invariant: ({ output }) =>
        groupsOf(output, (row) => row.id).every((rows) =>
          rows.every((row, index) => index === 0 || row.version > rows[index - 1].version),
        ),
    },
  },
  {
    name: 'a basket of exactly the threshold gets no free shipping',
    job: (buggy) =>
      transformWithState({
        processor: defineProcessor({
          keyType: 'string',
          inputStructType: 'action string not null, cents int not null',
          outputStructType: 'basket string, total long, shipping int',
          state: { total: { value: 'long' } },
          *handleInputRows(basket, rows) {
            for (const { action, cents } of rows) {
              const total = this.state.total.get() ?? 0;
              if (action === 'ADD_ITEM' && cents > 0) this.state.total.update(total + cents);
              if (action !== 'CHECKOUT' || total === 0) continue;
              const free = buggy ? total > FREE_SHIPPING_CENTS : total >= FREE_SHIPPING_CENTS;
              this.state.total.clear();
              yield { basket, total, shipping: free ? 0 : 499 };
            }
          },
        }),
        groupBy: 'basket',
        inputStructType: 'basket string not null, action string not null, cents int not null',
      }),
    options: {
      invariant: ({ output }) => output.every(({ total, shipping }) => total < 10_000 || shipping === 0),
    },
  },
];
