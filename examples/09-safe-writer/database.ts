import { StreamTester, type StreamTesterOptions } from 'tws-tester';
import loyalty from './job.js';
import { creditOnce, type Account, type Accounts } from './writer.js';

export default loyalty;

export class AccountsInMemory implements Accounts {
  readonly byMember = new Map<string, Account>();

  async update(member: string, change: (account: Account | undefined) => Account) {
    this.byMember.set(member, change(this.byMember.get(member)));
  }
}

/** Delivers the first batch twice, as Spark does after a crash between the write and the checkpoint. */
export function deliveringTo(writerFor: typeof creditOnce) {
  return (job: typeof loyalty, options: StreamTesterOptions) => {
    const accounts = new AccountsInMemory();
    const write = writerFor(accounts);
    return new StreamTester(job, options).foreachBatch(async (awards, batchId) => {
      await write(awards, batchId);
      if (batchId === 0) {
        console.log('A crash! Batch 0 is delivered again.');
        await write(awards, batchId);
      }
      console.log('The accounts:');
      for (const [member, account] of accounts.byMember) console.log(member, account);
    });
  };
}

/** The playground starts the job with this. */
export const startTester = deliveringTo(creditOnce);
