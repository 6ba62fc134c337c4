import type { CheckedName, StateKind } from '../job/state-types.js';
import type { TimeLike } from '../time/time.js';
import type { ExpectedState, StateOf } from './subject-types.js';
import { toBeDrained } from './to-be-drained.js';
import { toEqualRows } from './to-equal-rows.js';
import { toHaveState } from './to-have-state.js';
import { toHaveTimers } from './to-have-timers.js';

export const matchers = { toEqualRows, toHaveState, toHaveTimers, toBeDrained };

/** What the runner's own matchers return: a promise after `.resolves`. Runners and their versions pass it on differently. */
type ResultOf<Assertion> = Assertion extends { toBeNull(): infer Result } ? Result : void;

/** The type of what was given to `expect`, which each runner's entry adds as `'~subject'`. */
type SubjectOf<Assertion> = Assertion['~subject' & keyof Assertion];

/** The matchers that `import 'tws-tester/vitest'` or `import 'tws-tester/jest'` adds to `expect`. */
export interface TwsMatchers {
  /** The same rows in any order, with duplicates counted. Each is compared as by `toEqual`. */
  toEqualRows(rows: Iterable<unknown>): ResultOf<this>;
  /**
   * On a tester: a key's value, list (an array) or map (a `Map`, pairs or a plain object).
   * `undefined` means absent, and leaving `value` out means any.
   */
  toHaveState<Name extends string = string>(
    name: CheckedName<StateOf<SubjectOf<this>>, StateKind, Name>,
    key: unknown,
    value?: NoInfer<ExpectedState<StateOf<SubjectOf<this>>, Name>>,
  ): ResultOf<this>;
  /** On a tester: exactly these pending timers for a key, in any order. */
  toHaveTimers(key: unknown, times: Iterable<TimeLike>): ResultOf<this>;
  /** On a tester: no state and no timers are left, for any key. */
  toBeDrained(): ResultOf<this>;
}
