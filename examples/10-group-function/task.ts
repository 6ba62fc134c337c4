import type { Task } from '../task.js';

export default (({ rows, output }) => {
  const readingsOf = (name: string) => rows.filter(({ sensor }) => sensor === name).length;
  if (output.some(({ silent }) => silent)) return 'A sensor is still reported as silent.';
  return (
    (readingsOf('cellar') >= 2 && readingsOf('roof') >= 6) ||
    'Keep every reading, and add one for the cellar.'
  );
}) satisfies Task;
