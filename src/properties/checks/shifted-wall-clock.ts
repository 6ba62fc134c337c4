// A year, a day and a bit, so that every field of a date differs.
const SHIFT = 366 * 86_400_000 + 3_723_004;

/** Runs `work` with the wall clock set ahead. Two runs in one millisecond would otherwise hide a job's use of it. */
export function withShiftedWallClock<Result>(work: () => Result): Result {
  const RealDate = globalThis.Date;
  const now = (): number => new RealDate().getTime() + SHIFT;
  // Not a Proxy, which would make every date of the run slow to make and to test for.
  function ShiftedDate(...args: unknown[]): Date | string {
    const target: unknown = new.target;
    if (target === undefined) return new RealDate(now()).toString();
    const given = (args.length === 0 ? [now()] : args) as [number];
    if (target === ShiftedDate) return new RealDate(...given);
    return Reflect.construct(RealDate, given, new.target) as Date;
  }
  Object.defineProperty(Object.setPrototypeOf(ShiftedDate, RealDate), 'now', { value: now });
  ShiftedDate.prototype = RealDate.prototype;
  globalThis.Date = ShiftedDate as DateConstructor;
  try {
    return work();
  } finally {
    globalThis.Date = RealDate;
  }
}
