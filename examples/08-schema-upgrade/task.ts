import type { Task } from '../task.js';
import job, { startTester } from './upgrade.js';

export default (() => {
  const stream = startTester(job, {});
  const enter = (...amounts: number[]): Record<string, unknown> | undefined =>
    stream.batch(amounts.map((cents) => ({ shop: 'shop-2', cents })))[0];
  const [first, second] = [enter(100, 200, -50), enter(400)];
  if (first?.sales === undefined) return 'The output has no column sales.';
  if (second?.cents !== 50_650) return "The first version's total is lost.";
  return (
    (first.sales === 2 && second.sales === 3) ||
    'Two sales and a refund, then a sale, should give 2 and then 3.'
  );
}) satisfies Task;
