import { defineProcessor, readStream } from 'tws-tester';
import { defaultsAnd, groupsOf, HOUR, sum, type ReportedBug } from './reported-bug.js';

export const queryBugs: ReportedBug[] = [
  {
    name: 'a dedupe without the time column never forgets',
    job(buggy) {
      const events = readStream('eventId string not null, page string not null, ts timestamp not null')
        .filter(({ page }) => !page.startsWith('/health'))
        .withWatermark('ts', '10 minutes');
      const unique = buggy
        ? events.dropDuplicates(['eventId'])
        : events.dropDuplicatesWithinWatermark(['eventId']);
      return unique.groupBy('page').window('ts', '1 hour').agg({ views: 'count(*)' });
    },
    options: { properties: defaultsAnd('drains') },
  },
  {
    name: 'refunds are made negative twice when they come with a sign',
    job: (buggy) =>
      readStream('merchant string not null, type string not null, cents int not null, ts timestamp not null')
        .filter(({ type }) => ['CHARGE', 'REFUND'].includes(type))
        .withColumn('net', 'long', ({ type, cents }) =>
          type === 'REFUND' ? 0 - (buggy ? cents : Math.abs(cents)) : cents,
        )
        .withWatermark('ts', '15 minutes')
        .groupBy('merchant')
        .window('ts', '1 hour')
        .agg({ revenue: 'sum(net)' }),
    options: {
      reference(rows) {
        const startOf = (ts: Date) => Math.floor(+ts / HOUR) * HOUR;
        const money = rows.filter(({ type }) => type === 'CHARGE' || type === 'REFUND');
        return groupsOf(money, (row) => [row.merchant, startOf(row.ts)]).map((group) => {
          const start = startOf(group[0].ts);
          const charges = group.filter(({ type }) => type === 'CHARGE').map(({ cents }) => cents);
          const refunds = group.filter(({ type }) => type === 'REFUND').map(({ cents }) => Math.abs(cents));
          return {
            window: { start: new Date(start), end: new Date(start + HOUR) },
            merchant: group[0].merchant,
            revenue: sum(charges) - sum(refunds),
          };
        });
      },
    },
  },
  {
    name: 'a join drops a shipment that comes before its order',
    job(buggy) {
      const side = (name: 'orders' | 'shipments') =>
        readStream('orderId long not null', { name }).withColumn('side', 'string', () => name);
      const join = defineProcessor({
        keyType: 'long',
        inputStructType: 'side string',
        outputStructType: 'orderId long',
        state: { seen: { map: ['string', 'boolean'] } },
        *handleInputRows(orderId, rows) {
          const { seen } = this.state;
          for (const row of rows) {
            const [own, other] = row.side === 'orders' ? ['orders', 'shipments'] : ['shipments', 'orders'];
            if (seen.containsKey(own)) continue;
            if (seen.containsKey(other)) yield { orderId };
            else if (buggy && own === 'shipments') continue;
            seen.updateValue(own, true);
          }
        },
      });
      return side('orders')
        .union(side('shipments'))
        .groupBy('orderId')
        .transformWithState({ processor: join });
    },
    options: {
      // With several sources, the rows are an object by source.
      reference(rows) {
        const { orders = [], shipments = [] } = rows as unknown as Record<string, { orderId: number }[]>;
        const shipped = new Set(shipments.map(({ orderId }) => orderId));
        const ordered = new Set(orders.map(({ orderId }) => orderId));
        return [...ordered].filter((orderId) => shipped.has(orderId)).map((orderId) => ({ orderId }));
      },
    },
  },
];
