/* eslint-disable @typescript-eslint/no-empty-object-type, @typescript-eslint/no-namespace, @typescript-eslint/no-unused-vars -- the shape is Vitest's */
import { expect } from 'vitest';
import { matchers, type TwsMatchers } from './matchers.js';

expect.extend(matchers);

// Vitest's assertions extend this interface of Jest's. Unlike their own, it has the same parameters in every version.
declare global {
  namespace jest {
    interface Matchers<R, T = {}> extends TwsMatchers<T> {}
  }
}
