import type { Task } from '../task.js';

export default (({ output }) =>
  output.some(({ offer, purchase }) => offer === 'o3' && purchase === 'p3') ||
  'No row pairs o3 with p3.') satisfies Task;
