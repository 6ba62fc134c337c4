import { StreamTester } from 'tws-tester';
import type { Task } from '../task.js';
import job from './job.js';

export default (() => {
  const stream = new StreamTester(job);
  const view = () => stream.batch([{ page: '/' }]).map(({ views }) => views);
  if (view().length > 0) return 'A page comes out after its first view.';
  return (
    [view(), view()].join() === '2,3' ||
    'The second and third view should give 2 and 3. Is the first still counted?'
  );
}) satisfies Task;
