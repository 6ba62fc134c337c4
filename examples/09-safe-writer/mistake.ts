import { deliveringTo } from './database.js';
import type { creditOnce } from './writer.js';

export const simplyAdd: typeof creditOnce = (accounts) => async (awards) => {
  for (const { member, points } of awards) {
    // The mistake: nothing tells a batch that is delivered again from a new one.
    await accounts.update(member, (account) => ({ points: (account?.points ?? 0) + points }));
  }
};

export { default } from './job.js';
export const startTester = deliveringTo(simplyAdd);
