/* eslint-disable @typescript-eslint/no-empty-object-type -- the shape is Vitest's */
import { expect } from 'vitest';
import { matchers, type TwsMatchers } from './matchers.js';

expect.extend(matchers);

declare module 'vitest' {
  // Its type parameters differ between versions. They all have defaults, so a declaration may leave them out.
  interface Assertion extends TwsMatchers {}
}
