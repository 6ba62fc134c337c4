import type { Award } from './job.js';

export type Account = { points: number; lastBatchId?: number };

/** A database in which one account is written whole or not at all. */
export interface Accounts {
  /** Replaces an account with what `change` makes of it, in one transaction. */
  update(member: string, change: (account: Account | undefined) => Account): Promise<void>;
}

/** A function for `foreachBatch` that credits each award once, however often its batch is delivered. */
export function creditOnce(accounts: Accounts) {
  return async (awards: Award[], batchId: number) => {
    for (const { member, points } of awards) {
      await accounts.update(member, (account = { points: 0 }) => {
        if ((account.lastBatchId ?? -1) >= batchId) return account;
        // The points and the id go in one write, so that no failure can come between them.
        return { points: account.points + points, lastBatchId: batchId };
      });
    }
  };
}
