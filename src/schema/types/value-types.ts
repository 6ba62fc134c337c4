// From a schema, as the compiler sees it, to the types of its values.
import type { DataType } from './data-type.js';
import type { Infer, InferWrite } from './ddl-inference.js';

/** The type that a schema's values are read as, or `unknown` if the compiler cannot read the schema. */
export type ValueOf<S> = S extends string ? Infer<S> : S extends DataType<infer T> ? T : unknown;

/** `T`, and whatever else the schema takes on write. */
export type WriteOf<S, T> =
  T | (S extends string ? (unknown extends Infer<S> ? never : InferWrite<S>) : never);

/** Refuses a declared type that has fields which the schema lacks, as `extends` would not. */
export type Covers<S, T> =
  unknown extends ValueOf<S>
    ? unknown
    : [T] extends [object]
      ? [Exclude<keyof T, keyof ValueOf<S>>] extends [never]
        ? unknown
        : never
      : unknown;

/** The rows of a schema. Where it is not known, any column may be read. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type RowOf<S> = unknown extends ValueOf<S> ? any : ValueOf<S>;
