import { defineProcessor, transformWithState } from 'tws-tester';
import { MESSAGE } from './job.js';

const alwaysSaves = defineProcessor({
  inputStructType: MESSAGE,
  outputStructType: 'product string, request string, cents long',
  state: { quote: { value: 'version long not null, cents long not null', ttl: '10 minutes' } },

  *handleInputRows(_product, messages) {
    let quote = this.state.quote.get();
    for (const { product, version, cents, request } of messages) {
      if (version !== null && cents !== null && (!quote || version > quote.version))
        quote = { version, cents };
      if (request !== null) yield { product, request, cents: quote?.cents ?? null };
    }
    // The mistake: a lookup writes too, and so restarts the TTL.
    if (quote) this.state.quote.update(quote);
  },
});

export default transformWithState({
  processor: alwaysSaves,
  groupBy: 'product',
  timeMode: 'ProcessingTime',
  inputStructType: MESSAGE,
});
