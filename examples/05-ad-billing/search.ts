import * as fc from 'fast-check';

type Click = { id: string; cents: number; time: Date };

const HOUR = 3_600_000;

/** The bills of a finished log, from which repeats can simply be removed. */
function bruteForce(clicks: Click[]) {
  const bills = new Map<number, number>();
  for (const { cents, time } of new Map(clicks.map((click) => [click.id, click])).values()) {
    const hour = Math.floor(+time / HOUR) * HOUR;
    bills.set(hour, (bills.get(hour) ?? 0) + cents);
  }
  return Array.from(bills, ([hour, cents]) => ({ campaign: 'shoes', hour: new Date(hour), cents }));
}

/** The options of `checkJob` for this lesson. */
export default {
  // The id follows from the time, so equal ids are true repeats.
  row: fc.tuple(fc.constantFrom('09:05', '09:55', '10:00', '10:20'), fc.nat(2)).map(([time, attempt]) => ({
    campaign: 'shoes',
    id: `at ${time}`,
    delivery: `at ${time}/${attempt}`,
    cents: 30,
    time: new Date(`2026-03-02T${time}Z`),
  })),
  reference: bruteForce,
};
