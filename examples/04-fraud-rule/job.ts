import { defineProcessor, transformWithState } from 'tws-tester';

export const PAYMENT = 'card string not null, id string not null, country string, time timestamp';
export const ALERT = 'card string, first string, second string';
const LOCATED = 'id string not null, country string not null, ms long not null';

const TOO_SOON = 15 * 60_000;

/** Flags two consecutive payments with one card that are in different countries and at most 15 minutes apart. */
export const impossibleTravel = defineProcessor({
  keyType: 'string',
  inputStructType: PAYMENT,
  outputStructType: ALERT,
  state: { waiting: { map: ['string', LOCATED] }, previous: { value: LOCATED } },

  // Nothing is judged yet, since an earlier payment may still be on its way.
  handleInputRows(_card, payments) {
    for (const { id, country, time } of payments) {
      if (!country || !time) continue;
      // By id, so that a repeated payment takes its own place.
      this.state.waiting.updateValue(id, { id, country, ms: time.getTime() });
      this.handle.registerTimer(time);
    }
  },

  *handleExpiredTimer(card, timerValues) {
    const watermark = timerValues.getCurrentWatermarkInMs();
    const settled = [...this.state.waiting.values()]
      .filter(({ ms }) => ms <= watermark)
      .sort((a, b) => a.ms - b.ms || (a.id < b.id ? -1 : 1));

    let previous = this.state.previous.get();
    for (const payment of settled) {
      if (previous && previous.country !== payment.country && payment.ms - previous.ms <= TOO_SOON)
        yield { card, first: previous.id, second: payment.id };
      this.state.waiting.removeKey(payment.id);
      previous = payment;
    }

    // The last payment is kept only for as long as another could follow it too soon.
    if (previous && previous.ms + TOO_SOON > watermark) {
      this.state.previous.update(previous);
      this.handle.registerTimer(previous.ms + TOO_SOON);
    } else {
      this.state.previous.clear();
    }
  },
});

export const query = {
  groupBy: 'card',
  timeMode: 'EventTime',
  watermark: { column: 'time', delay: '5 minutes' },
  inputStructType: PAYMENT,
} as const;

export default transformWithState({ ...query, processor: impossibleTravel });
