// A year, a day and a bit, so that every field of a date differs.
const SHIFT = 366 * 86_400_000 + 3_723_004;

/** Runs `work` with the wall clock set ahead. Two runs in one millisecond would otherwise hide a job's use of it. */
export function withShiftedWallClock<Result>(work: () => Result): Result {
  const RealDate = globalThis.Date;
  const now = (): number => new RealDate().getTime() + SHIFT;
  globalThis.Date = new Proxy(RealDate, {
    construct: (target, args, newTarget) =>
      Reflect.construct(target, args.length === 0 ? [now()] : args, newTarget) as object,
    get: (target, name) => (name === 'now' ? now : (Reflect.get(target, name) as unknown)),
  });
  try {
    return work();
  } finally {
    globalThis.Date = RealDate;
  }
}
