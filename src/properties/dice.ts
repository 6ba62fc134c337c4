import * as fc from 'fast-check';
import { xorshift128plus } from 'pure-rand/generator/xorshift128plus';
import { drawnFrom, type Drawn } from './streams/drawn.js';

type Generator = ReturnType<typeof xorshift128plus>;

/** Seeded choices. */
export class Dice {
  private readonly random: fc.Random;

  private constructor(generator: Generator) {
    this.random = new fc.Random(forEveryFastCheck(generator));
  }

  static of(seed: number): Dice {
    const generator = xorshift128plus(seed);
    // The first numbers of seeds that are close are close too.
    generator.jump();
    return new Dice(generator);
  }

  /** For each run of a seed, the random numbers that fast-check's own runner would give it. */
  static forEachRun(seed: number): () => Dice {
    const generator = xorshift128plus(seed);
    return () => {
      generator.jump();
      return new Dice(generator);
    };
  }

  /** Both ends are included. */
  between(least: number, most: number): number {
    return this.random.nextInt(least, most);
  }

  chance(probability: number): boolean {
    return this.between(0, 999) < probability * 1000;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.between(0, items.length - 1)]!;
  }

  weighted<Item>(choices: readonly (readonly [weight: number, item: Item])[]): Item {
    const total = choices.reduce((sum, [weight]) => sum + weight, 0);
    let left = (this.between(0, 999_999) / 1_000_000) * total;
    return (choices.find(([weight]) => (left -= weight) < 0) ?? choices.at(-1)!)[1];
  }

  /** Up to `count` of the items, in any order. */
  some<Item>(items: readonly Item[], count: number): Item[] {
    const left = [...items];
    return Array.from(
      { length: Math.min(count, left.length) },
      () => left.splice(this.between(0, left.length - 1), 1)[0]!,
    );
  }

  /** One choice in `bias` leans to small and extreme values. */
  draw<Value>(arbitrary: fc.Arbitrary<Value>, bias?: number): Drawn<Value> {
    return drawnFrom(arbitrary, arbitrary.generate(this.random, bias));
  }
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
