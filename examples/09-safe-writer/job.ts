import { defineProcessor, transformWithState, type Infer } from 'tws-tester';

const AWARD = 'member string not null, points long not null';
export type Award = Infer<typeof AWARD>;

const CENTS_A_POINT = 100;

/** Awards a point for each 100 cents. What is left over counts towards the next, if that comes within 90 days. */
export const loyaltyPoints = defineProcessor({
  keyType: 'string',
  inputStructType: 'cents int',
  outputStructType: AWARD,
  state: { leftOver: { value: 'int', ttl: '90 days' } },

  *handleInputRows(member, purchases) {
    let spent = 0;
    for (const { cents } of purchases) spent += Math.max(0, cents ?? 0);
    if (spent === 0) return;

    const cents = (this.state.leftOver.get() ?? 0) + spent;
    this.state.leftOver.update(cents % CENTS_A_POINT);
    // At most one row for a member in a batch, which the writer relies on.
    if (cents >= CENTS_A_POINT) yield { member, points: Math.floor(cents / CENTS_A_POINT) };
  },
});

export default transformWithState({
  processor: loyaltyPoints,
  groupBy: 'member',
  timeMode: 'ProcessingTime',
  inputStructType: 'member string not null, cents int',
});
