import { StatefulProcessor, transformWithState } from 'tws-tester';
import type { StatefulProcessorHandle, TimerValues, ValueState } from 'tws-tester';

/** Counts a user's clicks, until a minute of processing time passes without one. */
class Sessions extends StatefulProcessor<string, object, object> {
  private handle!: StatefulProcessorHandle;
  private clicks!: ValueState<number>;

  init(handle: StatefulProcessorHandle) {
    this.handle = handle;
    this.clicks = handle.getValueState('clicks', 'long');
  }

  handleInputRows(_user: string, rows: Iterable<object>, times: TimerValues) {
    this.clicks.update((this.clicks.get() ?? 0) + [...rows].length);
    for (const expiry of [...this.handle.listTimers()]) this.handle.deleteTimer(expiry);
    this.handle.registerTimer(times.getCurrentProcessingTimeInMs() + 60_000);
  }

  *handleExpiredTimer(user: string, times: TimerValues) {
    yield { user, clicks: this.clicks.get(), end: new Date(times.getCurrentProcessingTimeInMs()) };
    this.clicks.clear();
  }
}

export default transformWithState({
  processor: () => new Sessions(),
  groupBy: 'user',
  timeMode: 'ProcessingTime',
});
