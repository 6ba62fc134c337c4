import { StreamTester } from 'tws-tester';
import type { Task } from '../task.js';
import job from './job.js';

export default (() => {
  const stream = new StreamTester(job);
  stream.batch([{ product: 'tea', version: 1, cents: 250 }]);
  const priceAfter = (minutes: number) =>
    stream.batch([{ product: 'tea', request: 'r1' }], { processingTime: minutes * 60_000 })[0]?.cents;
  if (priceAfter(14.5) !== 250) return 'A price is gone before its 15 minutes are up.';
  return priceAfter(15) === null || 'A price is still served after 15 minutes.';
}) satisfies Task;
