import { StatefulProcessor, transformWithState } from 'tws-tester';
import type { ExpiredTimerInfo, ListState, StatefulProcessorHandle, TimerValues } from 'tws-tester';

type Order = { ts: Date; id: bigint };

/** Gathers a user's order ids, and emits them a minute of event time after the first. */
class Orders extends StatefulProcessor<string, Order, object> {
  private handle!: StatefulProcessorHandle;
  private ids!: ListState<string>;

  init(handle: StatefulProcessorHandle) {
    this.handle = handle;
    this.ids = handle.getListState('ids', 'string');
  }

  handleInputRows(_user: string, rows: Iterable<Order>) {
    for (const { ts, id } of rows) {
      if (!this.ids.exists()) this.handle.registerTimer(ts.getTime() + 60_000);
      this.ids.appendValue(`${typeof id} ${id}`);
    }
  }

  *handleExpiredTimer(user: string, _times: TimerValues, info: ExpiredTimerInfo) {
    yield { user, ids: [...this.ids.get()], at: new Date(info.getExpiryTimeInMs()) };
    this.ids.clear();
  }
}

export default transformWithState({
  processor: () => new Orders(),
  groupBy: 'user',
  timeMode: 'EventTime',
  watermark: { column: 'ts', delay: '5 seconds' },
});
