import { defineProcessor, transformWithState } from 'tws-tester';

/** The second version: the takings are a `long`, and refunds are counted from the upgrade on. */
export const takings = defineProcessor({
  keyType: 'string',
  // A sale, or with negative cents a refund.
  inputStructType: 'cents int',
  outputStructType: 'shop string, cents long, refunds long',
  // `refunds` is null in whatever the first version wrote.
  state: { totals: { value: 'cents long, refunds long' } },

  *handleInputRows(shop, entries) {
    const before = this.state.totals.get();
    const totals = { cents: before?.cents ?? 0, refunds: before?.refunds ?? 0 };
    for (const { cents } of entries) {
      if (cents === null) continue;
      totals.cents += cents;
      if (cents < 0) totals.refunds++;
    }
    this.state.totals.update(totals);
    yield { shop, ...totals };
  },
});

export const query = {
  groupBy: 'shop',
  inputStructType: 'shop string not null, cents int',
  outputMode: 'Update',
} as const;

export default transformWithState({ ...query, processor: takings });
