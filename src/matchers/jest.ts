/* eslint-disable @typescript-eslint/no-empty-object-type, @typescript-eslint/no-namespace, @typescript-eslint/no-unused-vars -- the shapes are Jest's */
// Jest answers this import itself, so it need not be installed.
import { expect } from '@jest/globals';
import { matchers, type TwsMatchers } from './matchers.js';

expect.extend(matchers);

declare global {
  namespace jest {
    interface Matchers<R, T = {}> extends TwsMatchers {
      readonly '~subject': T;
    }
  }
}

declare module 'expect' {
  interface Matchers<R extends void | Promise<void>, T = unknown> extends TwsMatchers {
    readonly '~subject': T;
  }
}
