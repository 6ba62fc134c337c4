import { StatefulProcessor } from 'tws-tester';
import type { StatefulProcessorHandle, TimerValues, ValueState } from 'tws-tester';

/** Counts a key's rows, and reports the count after a second of silence. */
export class Counter extends StatefulProcessor<string, { at: Date }, { key: string; count: number }> {
  private handle!: StatefulProcessorHandle;
  private seen!: ValueState<{ count: number; last: Date }>;

  init(handle: StatefulProcessorHandle) {
    this.handle = handle;
    this.seen = handle.getValueState('seen', 'count long, last timestamp');
  }

  handleInputRows(_key: string, rows: Iterable<{ at: Date }>, timerValues: TimerValues) {
    for (const { at } of rows) this.seen.update({ count: (this.seen.get()?.count ?? 0) + 1, last: at });
    this.handle.registerTimer(timerValues.getCurrentProcessingTimeInMs() + 1000);
  }

  *handleExpiredTimer(key: string) {
    yield { key, count: this.seen.get()?.count ?? 0 };
  }
}
