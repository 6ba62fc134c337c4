import { expect, test } from 'vitest';
import { StreamTester } from 'tws-tester';
import job from './job.js';
import { simplyAdd } from './mistake.js';
import { creditOnce, type Account, type Accounts } from './writer.js';

class FakeAccounts implements Accounts {
  /** The next write for this member fails. */
  failOnceFor: string | undefined;
  private readonly accounts = new Map<string, Account>();

  async update(member: string, change: (account: Account | undefined) => Account) {
    if (member === this.failOnceFor) {
      this.failOnceFor = undefined;
      throw new Error('connection lost');
    }
    this.accounts.set(member, change(this.accounts.get(member)));
  }

  get points() {
    return Object.fromEntries(Array.from(this.accounts, ([member, { points }]) => [member, points]));
  }
}

const buy = (member: string, cents: number | null) => ({ member, cents });
const purchases = [buy('u1', 250), buy('u2', 100)];

test('the job emits the points that are new, and carries the odd cents over for 90 days', () => {
  const stream = new StreamTester(job);

  expect(stream.batch([buy('u1', 170), buy('u1', 80), buy('u1', null)])).toEqual([
    { member: 'u1', points: 2 },
  ]);
  expect(stream.batch([buy('u1', 60)])).toEqual([{ member: 'u1', points: 1 }]);
  // The 10 cents that were left would have made this a point.
  stream.advanceProcessingTime('90 days');
  expect(stream.batch([buy('u1', 90)])).toEqual([]);
});

test('a batch that fails halfway is delivered again, and only its missing half is written', async () => {
  const accounts = new FakeAccounts();
  const stream = new StreamTester(job).foreachBatch(creditOnce(accounts));

  accounts.failOnceFor = 'u2';
  await expect(stream.batchAsync(purchases)).rejects.toThrow('connection lost');
  // The job's state has been rolled back, but the database has not.
  expect(stream.peekValueState('leftOver', 'u1')).toBeUndefined();
  expect(accounts.points).toEqual({ u1: 2 });

  await stream.batchAsync(purchases);
  expect(accounts.points).toEqual({ u1: 2, u2: 1 });
});

test('after a crash between the write and the checkpoint, the batch is not credited again', async () => {
  const accounts = new FakeAccounts();
  const crashed = new StreamTester(job).foreachBatch(creditOnce(accounts));
  await crashed.batchAsync([buy('u1', 100)]);
  const checkpoint = crashed.checkpoint();
  await crashed.batchAsync(purchases);

  // A new writer too: whatever the old one held in memory is gone.
  const restarted = new StreamTester(job, { checkpoint }).foreachBatch(creditOnce(accounts));
  await restarted.batchAsync(purchases);
  expect(accounts.points).toEqual({ u1: 1 + 2, u2: 1 });

  // The same rows in a new batch are new purchases.
  await restarted.batchAsync(purchases);
  expect(accounts.points).toEqual({ u1: 1 + 5, u2: 2 });
});

test('the usual mistake: a writer that simply adds credits the first half of a failed batch twice', async () => {
  const accounts = new FakeAccounts();
  const stream = new StreamTester(job).foreachBatch(simplyAdd(accounts));

  accounts.failOnceFor = 'u2';
  await expect(stream.batchAsync(purchases)).rejects.toThrow('connection lost');
  await stream.batchAsync(purchases);
  // Four points for 250 cents.
  expect(accounts.points).toEqual({ u1: 4, u2: 1 });
});
