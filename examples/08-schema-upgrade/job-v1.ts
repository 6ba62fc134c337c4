import { defineProcessor, transformWithState } from 'tws-tester';

/** The first version: each shop's takings, in an `int` that a busy shop will outgrow. */
const takings = defineProcessor({
  keyType: 'string',
  inputStructType: 'cents int',
  outputStructType: 'shop string, cents long',
  state: { totals: { value: 'cents int' } },

  *handleInputRows(shop, entries) {
    let cents = this.state.totals.get()?.cents ?? 0;
    for (const entry of entries) cents += entry.cents ?? 0;
    this.state.totals.update({ cents });
    yield { shop, cents };
  },
});

export default transformWithState({
  processor: takings,
  groupBy: 'shop',
  inputStructType: 'shop string not null, cents int',
  outputMode: 'Update',
});
