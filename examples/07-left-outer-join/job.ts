import { readStream, StatefulProcessor } from 'tws-tester';
import type { MapState, StatefulProcessorHandle, TimerValues } from 'tws-tester';

/** An offer or a purchase. */
export type Entry = { user: string | null; id: string; time: Date | null };
/** A row of their union, in which `source` says where it came from. */
export type Event = Entry & { source: string | null };
export type Pair = { user: string | null; offer: string; purchase: string | null };

const VALID_FOR = 30 * 60_000;

const follows = (purchaseMs: number, offerMs: number) =>
  purchaseMs >= offerMs && purchaseMs <= offerMs + VALID_FOR;

/** Pairs each offer with its user's purchases of the next 30 minutes, or with null if there were none. */
export class OffersToPurchases extends StatefulProcessor<string | null, Event, Pair> {
  private handle!: StatefulProcessorHandle;
  private offers!: MapState<string, { ms: number; matched: boolean }>;
  protected purchases!: MapState<string, number>;

  init(handle: StatefulProcessorHandle) {
    this.handle = handle;
    this.offers = handle.getMapState('offers', 'string', 'ms long, matched boolean');
    this.purchases = handle.getMapState('purchases', 'string', 'long');
  }

  // Whichever row of a pair comes second emits it, so their order does not matter.
  *handleInputRows(user: string | null, events: Iterable<Event>) {
    for (const { source, id, time } of events) {
      if (!time) continue;
      if (source === 'offers') yield* this.addOffer(user, id, time.getTime());
      // Null users are grouped under one key, but in a join null matches nothing.
      if (source === 'purchases' && user !== null) yield* this.addPurchase(user, id, time.getTime());
    }
  }

  *handleExpiredTimer(user: string | null, timerValues: TimerValues) {
    const watermark = timerValues.getCurrentWatermarkInMs();
    for (const [offer, { ms, matched }] of [...this.offers.iterator()]) {
      if (ms + VALID_FOR > watermark) continue;
      if (!matched) yield { user, offer, purchase: null };
      this.offers.removeKey(offer);
    }
    for (const [purchase, ms] of [...this.purchases.iterator()]) {
      if (ms <= watermark) this.purchases.removeKey(purchase);
    }
  }

  private *addOffer(user: string | null, offer: string, ms: number) {
    if (this.offers.containsKey(offer)) return;
    const matches = [...this.purchases.iterator()].filter(([, purchaseMs]) => follows(purchaseMs, ms));
    for (const [purchase] of matches) yield { user, offer, purchase };
    this.offers.updateValue(offer, { ms, matched: matches.length > 0 });
    this.handle.registerTimer(ms + VALID_FOR);
  }

  private *addPurchase(user: string, purchase: string, ms: number) {
    if (this.purchases.containsKey(purchase)) return;
    for (const [offer, { ms: offerMs }] of [...this.offers.iterator()]) {
      if (!follows(ms, offerMs)) continue;
      yield { user, offer, purchase };
      this.offers.updateValue(offer, { ms: offerMs, matched: true });
    }
    this.purchases.updateValue(purchase, ms);
    // Once the watermark is here, any offer that could match it is late.
    this.handle.registerTimer(ms);
  }
}

const read = <Name extends string>(name: Name) =>
  readStream('user string, id string not null, time timestamp', { name })
    .withColumn('source', 'string', () => name)
    .withWatermark('time', '20 minutes');

export const byUser = read('offers').union(read('purchases')).groupBy('user');

export const options = {
  timeMode: 'EventTime',
  outputStructType: 'user string, offer string, purchase string',
} as const;

export default byUser.transformWithState({ ...options, processor: () => new OffersToPurchases() });
