import { StatefulProcessor, transformWithState } from 'tws-tester';
import type { MapState, StatefulProcessorHandle, TimerValues, ValueState } from 'tws-tester';

export type Payment = { card: string; id: string; country: string | null; time: Date | null };
export type Alert = { card: string; first: string; second: string };
type Located = { id: string; country: string; ms: number };

const TOO_SOON = 15 * 60_000;
const LOCATED = 'id string, country string, ms long';

/** Flags two consecutive payments with one card that are in different countries and at most 15 minutes apart. */
export class ImpossibleTravel extends StatefulProcessor<string, Payment, Alert> {
  private handle!: StatefulProcessorHandle;
  private waiting!: MapState<string, Located>;
  private previous!: ValueState<Located>;

  init(handle: StatefulProcessorHandle) {
    this.handle = handle;
    this.waiting = handle.getMapState('waiting', 'string', LOCATED);
    this.previous = handle.getValueState('previous', LOCATED);
  }

  // Nothing is judged yet, since an earlier payment may still be on its way.
  handleInputRows(_card: string, payments: Iterable<Payment>) {
    for (const { id, country, time } of payments) {
      if (!country || !time) continue;
      // By id, so that a repeated payment takes its own place.
      this.waiting.updateValue(id, { id, country, ms: time.getTime() });
      this.handle.registerTimer(time);
    }
  }

  *handleExpiredTimer(card: string, timerValues: TimerValues) {
    const watermark = timerValues.getCurrentWatermarkInMs();
    const settled = [...this.waiting.values()]
      .filter(({ ms }) => ms <= watermark)
      .sort((a, b) => a.ms - b.ms || (a.id < b.id ? -1 : 1));

    let previous = this.previous.get();
    for (const payment of settled) {
      if (previous && previous.country !== payment.country && payment.ms - previous.ms <= TOO_SOON)
        yield { card, first: previous.id, second: payment.id };
      this.waiting.removeKey(payment.id);
      previous = payment;
    }

    // The last payment is kept only for as long as another could follow it too soon.
    if (previous && previous.ms + TOO_SOON > watermark) {
      this.previous.update(previous);
      this.handle.registerTimer(previous.ms + TOO_SOON);
    } else {
      this.previous.clear();
    }
  }
}

export const query = {
  groupBy: 'card',
  timeMode: 'EventTime',
  watermark: { column: 'time', delay: '5 minutes' },
  inputStructType: 'card string not null, id string not null, country string, time timestamp',
  outputStructType: 'card string, first string, second string',
} as const;

export default transformWithState({ ...query, processor: () => new ImpossibleTravel() });
