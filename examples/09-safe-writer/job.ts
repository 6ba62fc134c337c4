import { StatefulProcessor, transformWithState } from 'tws-tester';
import type { StatefulProcessorHandle, ValueState } from 'tws-tester';

export type Purchase = { member: string; cents: number | null };
export type Award = { member: string; points: number };

const CENTS_A_POINT = 100;

/** Awards a point for each 100 cents. What is left over counts towards the next, if that comes within 90 days. */
export class LoyaltyPoints extends StatefulProcessor<string, Purchase, Award> {
  private leftOver!: ValueState<number>;

  init(handle: StatefulProcessorHandle) {
    this.leftOver = handle.getValueState('leftOver', 'int', { ttl: '90 days' });
  }

  *handleInputRows(member: string, purchases: Iterable<Purchase>) {
    let spent = 0;
    for (const { cents } of purchases) spent += Math.max(0, cents ?? 0);
    if (spent === 0) return;

    const cents = (this.leftOver.get() ?? 0) + spent;
    this.leftOver.update(cents % CENTS_A_POINT);
    // At most one row for a member in a batch, which the writer relies on.
    if (cents >= CENTS_A_POINT) yield { member, points: Math.floor(cents / CENTS_A_POINT) };
  }
}

export default transformWithState({
  processor: () => new LoyaltyPoints(),
  groupBy: 'member',
  timeMode: 'ProcessingTime',
  inputStructType: 'member string not null, cents int',
  outputStructType: 'member string, points long',
});
