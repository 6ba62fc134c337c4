// One processor for each kind of state. test/live/oracle/processors.py has the same in Python.

export class Totals {
  init(handle) {
    this.totals = handle.getValueState('totals', 'count long, sum double');
  }

  *handleInputRows(key, rows) {
    let { count, sum } = this.totals.get() ?? { count: 0, sum: 0 };
    for (const { amount } of rows) {
      count += 1;
      sum += amount;
    }
    this.totals.update({ count, sum });
    yield { key, count, sum };
  }
}

export class LastFive {
  init(handle) {
    this.amounts = handle.getListState('amounts', 'double');
  }

  *handleInputRows(key, rows) {
    const amounts = [...this.amounts.get()];
    for (const { amount } of rows) amounts.push(amount);
    const kept = amounts.slice(-5);
    this.amounts.put(kept);
    yield { key, count: kept.length };
  }
}

export class CountsByPage {
  init(handle) {
    this.counts = handle.getMapState('counts', 'string', 'long');
  }

  *handleInputRows(key, rows) {
    for (const { page } of rows) {
      const count = (this.counts.getValue(page) ?? 0) + 1;
      this.counts.updateValue(page, count);
      yield { key, count };
    }
  }
}
