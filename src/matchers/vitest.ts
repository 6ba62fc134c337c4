/* eslint-disable @typescript-eslint/no-empty-object-type, @typescript-eslint/no-explicit-any -- the shape is Vitest's */
import { expect } from 'vitest';
import { matchers, type TwsMatchers } from './matchers.js';

expect.extend(matchers);

declare module 'vitest' {
  interface Assertion<T = any> extends TwsMatchers<T> {}
}
