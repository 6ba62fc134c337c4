import type { Task } from '../task.js';

const at = (time: string) => Date.parse(`2026-03-02T${time}Z`);

export default (({ rows, output }) => {
  const hour = output.find(({ window }) => Number((window as { start: Date }).start) === at('10:00'));
  if (!hour) return 'The hour from 10:00 has not come out.';
  const hasHeartbeat = rows.some(({ cents, time }) => cents === null && Number(time) >= at('11:00'));
  return (hasHeartbeat && hour.sales === 1) || 'Do it with a heartbeat, which is a row without cents.';
}) satisfies Task;
