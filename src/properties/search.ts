import type * as fc from 'fast-check';
import { randomSource } from './random-source.js';

/**
 * Tries values until one fails, and then ever smaller ones. It returns the number of the run that failed, if any did.
 * fast-check's own runner is of no use here: from version 5 it is asynchronous, and checkJob is not.
 */
export function search<T>(
  arbitrary: fc.Arbitrary<T>,
  fails: (value: T) => boolean,
  { seed, numRuns }: { seed: number; numRuns: number },
): number | undefined {
  const nextRandom = randomSource(seed);
  for (let run = 1; run <= numRuns; run++) {
    // One choice in this many leans to small and extreme values, so early runs lean most.
    const bias = 2 + Math.floor(Math.log(run) * Math.LOG10E);
    let failing = firstFailing([arbitrary.generate(nextRandom(), bias)], fails);
    if (!failing) continue;
    while (failing) failing = firstFailing(arbitrary.shrink(failing.value_, failing.context), fails);
    return run;
  }
  return undefined;
}

function firstFailing<T>(
  candidates: Iterable<fc.Value<T>>,
  fails: (value: T) => boolean,
): fc.Value<T> | undefined {
  for (const candidate of candidates) if (fails(candidate.value)) return candidate;
  return undefined;
}
