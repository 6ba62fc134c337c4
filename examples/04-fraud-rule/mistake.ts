import { defineProcessor, transformWithState } from 'tws-tester';
import { ALERT, PAYMENT, query } from './job.js';

const byArrival = defineProcessor({
  keyType: 'string',
  inputStructType: PAYMENT,
  outputStructType: ALERT,
  state: { previous: { value: 'id string, country string, time timestamp not null' } },

  *handleInputRows(card, payments) {
    for (const { id, country, time } of payments) {
      if (!country || !time) continue;
      // The mistake: the payment that arrived before this one need not have been made before it.
      const previous = this.state.previous.get();
      if (previous && previous.country !== country && +time - +previous.time <= 15 * 60_000)
        yield { card, first: previous.id, second: id };
      this.state.previous.update({ id, country, time });
    }
  },
});

export default transformWithState({ ...query, processor: byArrival });
