import * as fc from 'fast-check';

export type Fields = Record<string, unknown>;

/** A generated value, which knows the simpler ones that could have been generated in its place. */
export interface Drawn<Value = unknown> {
  readonly value: Value;
  simpler(): Iterable<Drawn<Value>>;
}

export function fixed<Value>(value: Value): Drawn<Value> {
  return { value, simpler: () => [] };
}

export function drawnFrom<Value>(arbitrary: fc.Arbitrary<Value>, made: fc.Value<Value>): Drawn<Value> {
  return {
    value: made.value,
    *simpler() {
      for (const each of arbitrary.shrink(made.value_, made.context)) yield drawnFrom(arbitrary, each);
    },
  };
}

export function mapDrawn<From, To>(drawn: Drawn<From>, change: (value: From) => To): Drawn<To> {
  return {
    value: change(drawn.value),
    *simpler() {
      for (const each of drawn.simpler()) yield mapDrawn(each, change);
    },
  };
}

export function allDrawn<Value>(parts: readonly Drawn<Value>[]): Drawn<Value[]> {
  return {
    value: parts.map(({ value }) => value),
    *simpler() {
      for (const [at, part] of parts.entries())
        for (const each of part.simpler()) yield allDrawn(parts.with(at, each));
    },
  };
}

export function drawnFields(cells: readonly (readonly [name: string, cell: Drawn])[]): Drawn<Fields> {
  return mapDrawn(allDrawn(cells.map(([, cell]) => cell)), (values) =>
    Object.fromEntries(cells.map(([name], at) => [name, values[at]])),
  );
}

/** The fields of `over` take the place of those of `base`. */
export function overlaid(base: Drawn<Fields>, over: Drawn<Fields>): Drawn<Fields> {
  return mapDrawn(allDrawn([base, over]), ([below, above]) => ({ ...below, ...above }));
}

type Shrinks<Value> = ReturnType<fc.Arbitrary<Value>['shrink']>;

/** The same values from the same random numbers, each of which can then be shrunk by itself. */
export class DrawnArbitrary<Value> extends fc.Arbitrary<Drawn<Value>> {
  constructor(private readonly inner: fc.Arbitrary<Value>) {
    super();
  }

  generate(random: fc.Random, bias: number | undefined): fc.Value<Drawn<Value>> {
    return this.wrap(this.inner.generate(random, bias));
  }

  canShrinkWithoutContext(_value: unknown): _value is Drawn<Value> {
    return false;
  }

  shrink(_drawn: Drawn<Value>, context: unknown): Shrinks<Drawn<Value>> {
    const made = context as fc.Value<Value>;
    return this.inner.shrink(made.value_, made.context).map((each) => this.wrap(each));
  }

  private wrap(made: fc.Value<Value>): fc.Value<Drawn<Value>> {
    return new fc.Value(drawnFrom(this.inner, made), made);
  }
}
