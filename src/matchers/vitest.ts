/* eslint-disable @typescript-eslint/no-empty-object-type, @typescript-eslint/no-namespace, @typescript-eslint/no-unused-vars -- the shapes are Vitest's */
import { expect } from 'vitest';
import { matchers, type TwsMatchers } from './matchers.js';

expect.extend(matchers);

// Up to version 4, Vitest's assertions extend this interface of Jest's.
declare global {
  namespace jest {
    interface Matchers<R, T = {}> {
      readonly '~jestSubject': T;
    }
  }
}

type AssertionOf<Subject> = ReturnType<typeof expect<Subject>>;

/** From version 5 on, it is inferred. `object` spares the compiler a comparison that it cannot finish. */
type SubjectOf<Assertion> = Assertion extends { readonly '~jestSubject': infer Subject }
  ? Subject
  : Assertion extends AssertionOf<infer Subject> | object
    ? Subject
    : unknown;

declare module 'vitest' {
  // Its type parameters differ between versions. They all have defaults, so a declaration may leave them out.
  interface Assertion extends TwsMatchers {
    readonly '~subject': SubjectOf<this>;
  }
}
