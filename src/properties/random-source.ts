import * as fc from 'fast-check';
import { xorshift128plus } from 'pure-rand/generator/xorshift128plus';

type Generator = ReturnType<typeof xorshift128plus>;

/** For each run of a seed, the random numbers that fast-check's own runner would give it. */
export function randomSource(seed: number): () => fc.Random {
  const generator = xorshift128plus(seed);
  return () => {
    generator.jump();
    return new fc.Random(forEveryFastCheck(generator));
  };
}

/** fast-check 3 and early 4 draw a number with `unsafeNext`, and later versions with `next`. */
function forEveryFastCheck(generator: Generator): Generator & { unsafeNext(): number } {
  return {
    next: () => generator.next(),
    unsafeNext: () => generator.next(),
    jump: () => generator.jump(),
    getState: () => generator.getState(),
    clone: () => forEveryFastCheck(generator.clone()),
  };
}
