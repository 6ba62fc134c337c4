import { StatefulProcessor, transformWithState } from 'tws-tester';
import type { ExpiredTimerInfo, StatefulProcessorHandle, TimerValues } from 'tws-tester';

/** Rings ten seconds of event time after each row. */
class Alarms extends StatefulProcessor<string, { ts: Date }, object> {
  private handle!: StatefulProcessorHandle;

  init(handle: StatefulProcessorHandle) {
    this.handle = handle;
  }

  handleInputRows(_user: string, rows: Iterable<{ ts: Date }>) {
    for (const { ts } of rows) this.handle.registerTimer(ts.getTime() + 10_000);
  }

  handleExpiredTimer(user: string, _times: TimerValues, info: ExpiredTimerInfo) {
    return [{ user, at: new Date(info.getExpiryTimeInMs()) }];
  }
}

export default transformWithState({
  processor: () => new Alarms(),
  groupBy: 'user',
  timeMode: 'EventTime',
  watermark: { column: 'ts', delay: '5 seconds' },
});
