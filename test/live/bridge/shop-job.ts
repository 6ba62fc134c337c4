// One processor that uses a value, a list, a map, timers and initial state.
import { defineProcessor, transformWithState } from 'tws-tester';

const baskets = defineProcessor({
  keyType: 'string',
  inputStructType: 'item string not null, ts timestamp not null',
  outputStructType: 'user string, credit long, times array<timestamp>, items string, timers array<long>',
  state: { credit: { value: 'long' }, times: { list: 'timestamp' }, items: { map: ['string', 'int'] } },

  handleInitialState(_user, credit: number) {
    this.state.credit.update(credit);
    this.handle.registerTimer(5000);
  },

  handleInputRows(_user, rows) {
    const { credit, times, items } = this.state;
    for (const { item, ts } of [...rows].sort((a, b) => +a.ts - +b.ts)) {
      credit.update((credit.get() ?? 0) - 1);
      times.appendValue(ts);
      items.updateValue(item, (items.getValue(item) ?? 0) + 1);
      this.handle.deleteTimer(5000);
      this.handle.registerTimer(+ts + 10_000);
    }
  },

  *handleExpiredTimer(user) {
    const { credit, times, items } = this.state;
    const entries = [...items.iterator()];
    const timers = [...this.handle.listTimers()];
    yield { user, credit: credit.get(), times: [...times.get()], items: entries.join(' '), timers };
    times.clear();
    if (entries[0]) items.removeKey(entries[0][0]);
  },
});

export const shop = transformWithState({
  processor: baskets,
  groupBy: 'user',
  inputStructType: 'user string not null, item string not null, ts timestamp not null',
  timeMode: 'EventTime',
  watermark: { column: 'ts', delay: 0 },
  initialState: [
    ['a', 100],
    ['idle', 7],
  ],
});
