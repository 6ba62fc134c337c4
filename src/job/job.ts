import { invalidArgument } from '../support/arguments.js';
import { isObject } from '../support/value-kinds.js';
import type { Plan } from './plan.js';

const PLAN = Symbol.for('tws-tester.Plan');

/** A description of a streaming query, which holds no state. Run it with `StreamTester`. */
export interface Job<Key = unknown, Input = unknown, Output = unknown, State = unknown> {
  /** Only carries the types for the compiler; it has no value. */
  readonly '~types': { key: Key; input: Input; output: Output };
  /** The same for its variables. */
  readonly '~state'?: State;
}

export function createJob<Key, Input, Output, State>(
  plan: Plan,
  holder: object = {},
): Job<Key, Input, Output, State> {
  return Object.freeze(Object.defineProperty(holder, PLAN, { value: plan })) as Job<
    Key,
    Input,
    Output,
    State
  >;
}

export function isJob(value: unknown): value is Job & { [PLAN]: Plan } {
  return isObject(value) && PLAN in value;
}

export function planOf(job: unknown): Plan {
  if (isJob(job)) return job[PLAN];
  throw invalidArgument(
    'The job',
    'a stream from readStream() (after groupBy, add an operator), or the result of transformWithState or of a group function such as applyInPandasWithState',
    job,
  );
}
