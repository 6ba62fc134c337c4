import type { Task } from '../task.js';

const NINE = Date.parse('2026-03-02T09:00Z');

export default (({ rows, output }) => {
  const isInHour = (time: unknown) => Number(time) >= NINE && Number(time) < NINE + 3_600_000;
  if (
    !rows.some(
      ({ id, campaign, cents, time }) =>
        id === 'c4' && campaign === 'shoes' && cents === 40 && isInHour(time),
    )
  )
    return 'Keep c4 as a click of 40 cents for shoes, made before 10:00.';
  const bill = output.find(({ campaign, hour }) => campaign === 'shoes' && isInHour(hour));
  return bill?.cents === 55 || `The bill for 09:00 is ${bill ? `${Number(bill.cents)} cents` : 'missing'}.`;
}) satisfies Task;
