import { defineProcessor, transformWithState } from 'tws-tester';

/** A quote has a `version` and `cents`; a lookup has a `request`. */
export const MESSAGE = 'product string not null, version long, cents long, request string';

/** Answers lookups with a product's newest price, or with null if none came in the last ten minutes. */
export const priceCache = defineProcessor({
  keyType: 'string',
  inputStructType: MESSAGE,
  outputStructType: 'product string, request string, cents long',
  state: { quote: { value: 'version long not null, cents long not null', ttl: '10 minutes' } },

  *handleInputRows(product, messages) {
    const cached = this.state.quote.get();
    let newest = cached;
    const requests = new Set<string>();
    for (const { version, cents, request } of messages) {
      if (request !== null) requests.add(request);
      if (version === null || cents === null) continue;
      // If two quotes claim one version, the lower price wins, whichever came first.
      if (!newest || version > newest.version || (version === newest.version && cents < newest.cents))
        newest = { version, cents };
    }
    // Each write restarts the TTL, so only a change may cause one.
    if (newest && newest !== cached) this.state.quote.update(newest);

    // Answered last, so that the order of the batch's rows does not matter.
    for (const request of requests) yield { product, request, cents: newest?.cents ?? null };
  },
});

export default transformWithState({
  processor: priceCache,
  groupBy: 'product',
  timeMode: 'ProcessingTime',
  inputStructType: MESSAGE,
});
