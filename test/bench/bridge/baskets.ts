// A processor with a list, a map and a timer. test/live/oracle has the same in Python and in Scala.
import { transformWithState } from 'tws-tester';

const DAY = 86_400_000;

class Baskets {
  init(handle) {
    this.handle = handle;
    this.amounts = handle.getListState('amounts', 'double');
    this.counts = handle.getMapState('counts', 'double', 'long');
  }

  *handleInputRows(key, rows, timerValues) {
    const amounts = [...this.amounts.get()];
    let count = 0;
    for (const { amount } of rows) {
      amounts.push(amount);
      count = (this.counts.getValue(amount) ?? 0) + 1;
      this.counts.updateValue(amount, count);
    }
    const kept = amounts.slice(-5);
    this.amounts.put(kept);
    for (const timer of [...this.handle.listTimers()]) this.handle.deleteTimer(timer);
    this.handle.registerTimer(timerValues.getCurrentProcessingTimeInMs() + DAY);
    yield { key, count, sum: kept.reduce((sum, amount) => sum + amount) };
  }
}

export default transformWithState({
  processor: () => new Baskets(),
  groupBy: 'k',
  outputMode: 'Update',
  timeMode: 'ProcessingTime',
  inputStructType: 'k string, amount double',
  outputStructType: 'key string, count long, sum double',
});
