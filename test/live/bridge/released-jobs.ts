// The jobs of released.live.test.ts. The first release bundles them too, so they use only what it has.
import { flatMapGroupsWithState, transformWithState } from 'tws-tester';

// Spark holds the first two as they are for a processor, and the others as JSON text.
const keyed = {
  groupBy: ['name', 'at', 'ratio', 'tags'],
  inputStructType: 'name string, at timestamp, ratio double, tags array<string>, item string, ts timestamp',
  outputStructType: 'seen string',
};
const START = ['initial', null, null, null];
const seen = (...values) => [{ seen: JSON.stringify(values) }];

class Basket {
  init(handle) {
    this.handle = handle;
    this.count = handle.getValueState('count', 'long');
    this.times = handle.getListState('times', 'timestamp');
    this.items = handle.getMapState('items', 'string', 'timestamp', { ttl: 10_000 });
    this.byTime = handle.getValueState('byTime', 'map<timestamp,string>');
  }

  handleInitialState(_key, count) {
    this.count.update(count);
  }

  /** An item that comes again is taken out. */
  handleInputRows(key, rows, timerValues) {
    for (const { item, ts } of rows) {
      this.count.update((this.count.get() ?? 0) + 1);
      this.times.appendValue(ts);
      const others = [...(this.byTime.get() ?? [])].filter(([time]) => +time !== +ts);
      this.byTime.update(new Map([...others, [ts, item]]));
      if (this.items.containsKey(item)) this.items.removeKey(item);
      else this.items.updateValue(item, ts);
    }
    this.handle.registerTimer(timerValues.getCurrentProcessingTimeInMs() + 5000);
    return this.show('rows', key);
  }

  handleExpiredTimer(key) {
    return this.show('timer', key);
  }

  show(call, key) {
    const collections = [
      this.times.get(),
      this.items.iterator(),
      this.byTime.get(),
      this.handle.listTimers(),
    ];
    return seen(call, key, this.count.get(), ...collections.map((each) => [...each]));
  }
}

export const jobs = {
  processor: transformWithState({
    ...keyed,
    timeMode: 'ProcessingTime',
    initialState: [[START, 100]],
    processor: () => new Basket(),
  }),

  group: flatMapGroupsWithState({
    ...keyed,
    stateStructType: 'last timestamp, items array<string>',
    timeoutConf: 'ProcessingTimeTimeout',
    initialState: [[START, { last: null, items: ['start'] }]],
    func(key, rows, state) {
      const before = state.getOption();
      for (const { item, ts } of rows) state.update({ last: ts, items: [...(before?.items ?? []), item] });
      if (!state.hasTimedOut) state.setTimeoutDuration(5000);
      return seen(state.hasTimedOut, key, before);
    },
  }),
};
