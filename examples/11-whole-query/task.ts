import { StreamTester } from 'tws-tester';
import type { Task } from '../task.js';
import job from './job.js';

export default (() => {
  const stream = new StreamTester(job);
  const messages = ['u1', 'u1', 'u1', 'u2'].map((user, id) => ({
    value: JSON.stringify({ id: `c${id}`, site: 'shoes.example', user, time: '2026-03-02T09:00:00Z' }),
  }));
  stream.process(messages);
  const hour: Record<string, unknown> | undefined = stream.drain()[0];
  if (hour?.longest === undefined) return 'The output has no column longest.';
  return hour.longest === 3 || 'Sessions of 3 clicks and of 1 should give 3.';
}) satisfies Task;
