import { StatefulProcessor, transformWithState } from 'tws-tester';
import type { ExpiredTimerInfo, MapState, StatefulProcessorHandle, TimerValues } from 'tws-tester';

/** A click that is sent again has a new `delivery`, and is otherwise the same. */
export type Click = {
  campaign: string;
  id: string;
  delivery: string;
  cents: number | null;
  time: Date | null;
};
export type Bill = { campaign: string; hour: Date; cents: number };

const HOUR = 3_600_000;

/** Bills each campaign by the hour, and each click once. */
export class Billing extends StatefulProcessor<string, Click, Bill> {
  private handle!: StatefulProcessorHandle;
  /** The time of each click that has been charged, by its id. */
  private charged!: MapState<string, Date>;
  /** The cents so far, by the start of the hour. */
  private owed!: MapState<Date, number>;

  init(handle: StatefulProcessorHandle) {
    this.handle = handle;
    this.charged = handle.getMapState('charged', 'string', 'timestamp');
    this.owed = handle.getMapState('owed', 'timestamp', 'long');
  }

  handleInputRows(_campaign: string, clicks: Iterable<Click>) {
    for (const { id, cents, time } of clicks) {
      if (cents === null || !time || this.charged.containsKey(id)) continue;
      this.charged.updateValue(id, time);
      const hour = new Date(Math.floor(time.getTime() / HOUR) * HOUR);
      this.owed.updateValue(hour, (this.owed.getValue(hour) ?? 0) + cents);
      // Setting the same timer again sets it once.
      this.handle.registerTimer(hour.getTime() + HOUR);
    }
  }

  *handleExpiredTimer(campaign: string, _timerValues: TimerValues, timer: ExpiredTimerInfo) {
    const end = timer.getExpiryTimeInMs();
    const hour = new Date(end - HOUR);
    yield { campaign, hour, cents: this.owed.getValue(hour) ?? 0 };
    this.owed.removeKey(hour);

    // From now on a repeat of these clicks is late, and Spark drops it.
    for (const [id, time] of [...this.charged.iterator()]) {
      if (time.getTime() < end) this.charged.removeKey(id);
    }
  }
}

export const query = {
  groupBy: 'campaign',
  timeMode: 'EventTime',
  watermark: { column: 'time', delay: '10 minutes' },
  inputStructType:
    'campaign string not null, id string not null, delivery string not null, cents int, time timestamp',
  outputStructType: 'campaign string, hour timestamp, cents long',
} as const;

export default transformWithState({ ...query, processor: () => new Billing() });
