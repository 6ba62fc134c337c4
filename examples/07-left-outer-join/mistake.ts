import { byUser, OffersToPurchases, options, type Event } from './job.js';

class KeepsOnlyOffers extends OffersToPurchases {
  *handleInputRows(user: string | null, events: Iterable<Event>) {
    yield* super.handleInputRows(user, events);
    // The mistake: a purchase is forgotten at once, though its offer may be yet to arrive.
    this.purchases.clear();
  }
}

export default byUser.transformWithState({ ...options, processor: () => new KeepsOnlyOffers() });
