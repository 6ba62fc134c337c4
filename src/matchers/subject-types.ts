// What the compiler can tell the matchers about the tester under test.
import type { Duration } from 'luxon';
import type { PartOf } from '../job/state-types.js';

/** The types of the variables of the tester that was given to `expect`. */
export type StateOf<Subject> = 0 extends 1 & Subject
  ? unknown
  : Subject extends { readonly '~state'?: infer State }
    ? State
    : unknown;

/** An asymmetric matcher may stand anywhere. Jest's are typed, and Vitest's are `any`. */
type Matching<Value> =
  | { asymmetricMatch(other: unknown): boolean }
  | (Value extends Date | Uint8Array | Duration
      ? Value
      : Value extends ReadonlyMap<infer Key, infer Item>
        ? ReadonlyMap<Key, Matching<Item>>
        : Value extends object
          ? { readonly [Field in keyof Value]: Matching<Value[Field]> }
          : Value);

type ExpectedMap<Key, Value> =
  | ReadonlyMap<Key, Matching<Value>>
  | readonly (readonly [Key, Matching<Value>])[]
  | ([Key] extends [string] ? Record<string, Matching<Value>> : Matching<never>);

/** What `toHaveState` may expect of a variable: its value, with asymmetric matchers anywhere inside. */
export type ExpectedState<State, Name> =
  unknown extends PartOf<State, Name, 'read'>
    ? unknown
    : PartOf<State, Name, 'kind'> extends 'map'
      ? ExpectedMap<PartOf<State, Name, 'mapKey'>, PartOf<State, Name, 'read'>> | Matching<never>
      : Matching<
          PartOf<State, Name, 'kind'> extends 'list'
            ? PartOf<State, Name, 'read'>[]
            : PartOf<State, Name, 'read'>
        >;
