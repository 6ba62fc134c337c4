import { StatefulProcessor, transformWithState } from 'tws-tester';

class Totals extends StatefulProcessor {
  init(handle) {
    this.total = handle.getValueState('total', 'double');
  }

  *handleInputRows(user, rows) {
    let total = this.total.get() ?? 0;
    for (const { amount } of rows) total += amount;
    this.total.update(total);
    yield { user, total };
  }
}

export default transformWithState({
  processor: () => new Totals(),
  groupBy: 'user',
  inputStructType: 'user string, ts timestamp, amount double, page string',
  outputStructType: 'user string, total double',
});
