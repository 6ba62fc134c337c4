const [SECOND, MINUTE, HOUR, DAY] = [1000, 60_000, 3_600_000, 86_400_000];

export const AMOUNTS = [0, 1, 10, 100, 1000, 10_000, 100_000, 1_000_001];
export const DURATIONS = [1, SECOND, MINUTE, HOUR, DAY, 32 * DAY];

/** As people choose limits. */
export const isRound = (number: number): boolean =>
  number > 1 && (/^\d{1,2}0+$|^\d?5$/.test(String(number)) || number % (30 * SECOND) === 0);

/**
 * The least whole number at which `answerTo` changes, found by going up `scale` and then halving. The answer
 * undefined ends the search.
 */
export function edgeOn(
  scale: readonly number[],
  answerTo: (number: number) => string | undefined,
): number | undefined {
  let low = scale[0]!;
  const usual = answerTo(low);
  for (let high of scale.slice(1)) {
    const answer = answerTo(high);
    if (answer === undefined) return undefined;
    if (answer === usual) {
      low = high;
      continue;
    }
    while (high - low > 1) {
      const middle = Math.floor((low + high) / 2);
      if (answerTo(middle) === usual) low = middle;
      else high = middle;
    }
    return high;
  }
  return undefined;
}
