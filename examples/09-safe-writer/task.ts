import type { Task } from '../task.js';
import { AccountsInMemory } from './database.js';
import { creditOnce } from './writer.js';

export default (async () => {
  const accounts = new AccountsInMemory();
  const write = creditOnce(accounts);
  const pointsAfter = async (batchId: number) => {
    await write([{ member: 'u1', points: 1 }], batchId);
    return accounts.byMember.get('u1')?.points;
  };
  if ((await pointsAfter(0)) !== 11) return 'A new account that earns 1 point should have 11.';
  if ((await pointsAfter(0)) !== 11) return 'A batch that is delivered again changes the account.';
  return (await pointsAfter(1)) === 12 || 'The next point should make it 12.';
}) satisfies Task;
