import fc from 'fast-check';

export class Dice {
  constructor(private readonly draw: fc.GeneratorValue) {}

  int(min: number, max: number): number {
    return min + this.draw(fc.nat, max - min);
  }

  chance(oneIn: number): boolean {
    return this.int(1, oneIn) === 1;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.int(0, Math.max(0, choices.length - 1))];
  }

  times<T>(count: number, make: () => T): T[] {
    return Array.from({ length: count }, make);
  }

  shuffle<T>(items: readonly T[]): T[] {
    const rest = [...items];
    return this.times(items.length, () => rest.splice(this.int(0, rest.length - 1), 1)[0]);
  }

  /** Up to `most` of the items, in any order. */
  some<T>(items: readonly T[], most: number): T[] {
    return this.shuffle(items).slice(0, this.int(0, most));
  }
}
