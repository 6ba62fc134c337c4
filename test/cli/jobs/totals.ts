import { transformWithState } from 'tws-tester';

/** A running total for each user. The amount 13 is its bug. */
export default transformWithState({
  processor() {
    let total;
    return {
      init(handle) {
        total = handle.getValueState('total', 'long');
      },
      *handleInputRows(user, rows) {
        for (const { amount } of rows) {
          if (amount === 13) throw new RangeError('unlucky amount');
          total.update((total.get() ?? 0) + amount);
        }
        yield { user, total: total.get() };
      },
    };
  },
  groupBy: 'user',
  inputStructType: 'user string, amount long',
  outputStructType: 'user string, total long',
});
