import { StatefulProcessor, transformWithState } from 'tws-tester';
import type { StatefulProcessorHandle, ValueState } from 'tws-tester';

/** A running total for each user. The amount 13 is its bug. */
export class Totals extends StatefulProcessor<string, { amount: number }, object> {
  private total!: ValueState<number>;

  init(handle: StatefulProcessorHandle) {
    this.total = handle.getValueState('total', 'long');
  }

  *handleInputRows(user: string, rows: Iterable<{ amount: number }>) {
    for (const { amount } of rows) {
      if (amount === 13) throw new RangeError('unlucky amount');
      this.total.update((this.total.get() ?? 0) + amount);
    }
    yield { user, total: this.total.get() };
  }
}

export default transformWithState({
  processor: () => new Totals(),
  groupBy: 'user',
  inputStructType: 'user string, amount long',
  outputStructType: 'user string, total long',
});
