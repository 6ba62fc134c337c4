import { StreamTester } from 'tws-tester';
import type { Task } from '../task.js';
import job from './job.js';

const pay = (id: string, country: string, minutes: number) => ({
  card: 'card-1',
  id,
  country,
  time: new Date(Date.UTC(2026, 2, 2, 9, minutes)),
});

function alertsAfter(minutes: number) {
  const stream = new StreamTester(job);
  stream.process([pay('p1', 'DE', 0)]);
  stream.process([pay('p2', 'NL', minutes)]);
  stream.drain();
  return stream.output.length;
}

export default (() => {
  if (alertsAfter(45) !== 1) return 'Two countries 45 minutes apart raise no alert.';
  return alertsAfter(46) === 0 || 'Two countries 46 minutes apart raise an alert too.';
}) satisfies Task;
