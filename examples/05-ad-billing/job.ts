import { defineProcessor, transformWithState } from 'tws-tester';

/** A click that is sent again has a new `delivery`, and is otherwise the same. */
export const CLICK =
  'campaign string not null, id string not null, delivery string not null, cents int, time timestamp';

const HOUR = 3_600_000;

/** Bills each campaign by the hour, and each click once. */
export const billing = defineProcessor({
  keyType: 'string',
  inputStructType: 'id string not null, cents int, time timestamp',
  outputStructType: 'campaign string, hour timestamp, cents long',
  state: {
    // The time of each click that has been charged, by its id.
    charged: { map: ['string', 'timestamp'] },
    // The cents so far, by the start of the hour.
    owed: { map: ['timestamp', 'long'] },
  },

  handleInputRows(_campaign, clicks) {
    const { charged, owed } = this.state;
    for (const { id, cents, time } of clicks) {
      if (cents === null || !time || charged.containsKey(id)) continue;
      charged.updateValue(id, time);
      const hour = new Date(Math.floor(time.getTime() / HOUR) * HOUR);
      owed.updateValue(hour, (owed.getValue(hour) ?? 0) + cents);
      // Setting the same timer again sets it once.
      this.handle.registerTimer(hour.getTime() + HOUR);
    }
  },

  *handleExpiredTimer(campaign, _timerValues, timer) {
    const { charged, owed } = this.state;
    const end = timer.getExpiryTimeInMs();
    const hour = new Date(end - HOUR);
    yield { campaign, hour, cents: owed.getValue(hour) ?? 0 };
    owed.removeKey(hour);

    // From now on a repeat of these clicks is late, and Spark drops it.
    for (const [id, time] of charged.iterator()) {
      if (time.getTime() < end) charged.removeKey(id);
    }
  },
});

export default transformWithState({
  processor: billing,
  groupBy: 'campaign',
  timeMode: 'EventTime',
  watermark: { column: 'time', delay: '10 minutes' },
  inputStructType: CLICK,
});
