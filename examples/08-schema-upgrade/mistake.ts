import { defineProcessor, transformWithState } from 'tws-tester';
import { query } from './job.js';

const renamed = defineProcessor({
  keyType: 'string',
  inputStructType: 'cents int',
  outputStructType: 'shop string, cents long',
  // The mistake: the first version called this field `cents`.
  state: { totals: { value: 'netCents long' } },

  *handleInputRows(shop, entries) {
    let netCents = this.state.totals.get()?.netCents ?? 0;
    for (const { cents } of entries) netCents += cents ?? 0;
    this.state.totals.update({ netCents });
    yield { shop, cents: netCents };
  },
});

export default transformWithState({ ...query, processor: renamed });
export { startTester } from './upgrade.js';
