import { StreamTester } from 'tws-tester';
import type { Task } from '../task.js';
import job from './job.js';

export default (() => {
  const stream = new StreamTester(job);
  stream.process([{ region: 'north', track: 't1', listener: 'u1', time: new Date('2026-03-02T09:01Z') }]);
  const ends = stream.drain().map(({ end }) => end.toISOString().slice(11, 16));
  return (
    ends.join() === '09:05,09:10' || `A play at 09:01 is in the charts of ${ends.join(', ') || 'no window'}.`
  );
}) satisfies Task;
