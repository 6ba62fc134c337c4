import type { Task } from '../task.js';

export default (({ output }) =>
  output.some(({ user, minutes, pages }) => user === 'u1' && minutes === 32 && pages === 4) ||
  'No session of u1 has 32 minutes and 4 pages.') satisfies Task;
