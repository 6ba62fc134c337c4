import { StatefulProcessor, transformWithState } from 'tws-tester';
import type { StatefulProcessorHandle, ValueState } from 'tws-tester';

/** A quote has a `version` and `cents`; a lookup has a `request`. */
export type Message = {
  product: string;
  version?: number | null;
  cents?: number | null;
  request?: string | null;
};
export type Answer = { product: string; request: string; cents: number | null };

/** Answers lookups with a product's newest price, or with null if none came in the last ten minutes. */
export class PriceCache extends StatefulProcessor<string, Message, Answer> {
  protected quote!: ValueState<{ version: number; cents: number }>;

  init(handle: StatefulProcessorHandle) {
    this.quote = handle.getValueState('quote', 'version long, cents long', { ttl: '10 minutes' });
  }

  *handleInputRows(product: string, messages: Iterable<Message>) {
    const cached = this.quote.get();
    let newest = cached;
    const requests = new Set<string>();
    for (const { version, cents, request } of messages) {
      if (request != null) requests.add(request);
      if (version == null || cents == null) continue;
      // If two quotes claim one version, the lower price wins, whichever came first.
      if (!newest || version > newest.version || (version === newest.version && cents < newest.cents))
        newest = { version, cents };
    }
    // Each write restarts the TTL, so only a change may cause one.
    if (newest && newest !== cached) this.quote.update(newest);

    // Answered last, so that the order of the batch's rows does not matter.
    for (const request of requests) yield { product, request, cents: newest?.cents ?? null };
  }
}

export default transformWithState({
  processor: () => new PriceCache(),
  groupBy: 'product',
  timeMode: 'ProcessingTime',
  inputStructType: 'product string not null, version long, cents long, request string',
  outputStructType: 'product string, request string, cents long',
});
