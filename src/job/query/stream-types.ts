// How the types of rows change along a query.
import type { RowOf, WriteOf } from '../../schema/types/value-types.js';

/** The same fields as one object type, which reads better in a tooltip. */
export type Flat<T> = { [Name in keyof T]: T[Name] } & {};

/** The name of one of a row's columns. */
export type Column<Row> = keyof Row & string;

/** One column, or an array of them. */
export type ColumnChoice<Row> = Column<Row> | readonly Column<Row>[];

/** The names in a choice of columns. */
export type Named<Chosen> = Chosen extends readonly (infer Name)[] ? Name : Chosen;

/** The columns that hold a timestamp. */
export type TimeColumn<Row> = unknown extends Row
  ? string
  : { [Name in Column<Row>]: NonNullable<Row[Name]> extends Date ? Name : never }[Column<Row>];

/** Anything that the schema takes on write. */
export type Written<S> = WriteOf<S, RowOf<S>>;

/** A value for one column, and an array for an array of them. */
export type KeyOf<Row, Chosen> = Chosen extends keyof Row
  ? Row[Chosen]
  : { -readonly [Index in keyof Chosen]: Row[Chosen[Index] & keyof Row] };

/** The input of a query whose sources have names. */
export interface BySource<Sources> {
  /** Only carries the types for the compiler; it has no value. */
  readonly '~sources': Sources;
}

type IsOne<Name, All = Name> = Name extends unknown ? ([All] extends [Name] ? true : false) : never;

/** `Sources` has the schema of each source by its name, which is `''` if it has none. */
export type InputOf<Sources> =
  | (IsOne<keyof Sources> extends true ? Written<Sources[keyof Sources]> : never)
  | (keyof Sources extends '' ? never : BySource<Sources>);

/** A batch's rows as they are read: an array, or with several sources an array for each. */
export type RowsOf<Sources> =
  IsOne<keyof Sources> extends true
    ? RowOf<Sources[keyof Sources]>[]
    : { [Name in keyof Sources]: RowOf<Sources[Name]>[] };

/** Makes a union of streams with different columns a compile error. */
export type SameColumns<Row, Other> = unknown extends Row | Other
  ? unknown
  : [Exclude<keyof Row, keyof Other> | Exclude<keyof Other, keyof Row>] extends [infer Odd]
    ? [Odd] extends [never]
      ? unknown
      : { 'only one of the two streams has the column': Odd }
    : never;

/** A processor may take a column to have no null, or fewer values. The schema is checked at run time. */
type Agrees<Given, Taken> = [NonNullable<Given>] extends [Taken]
  ? true
  : [Taken] extends [Given]
    ? true
    : false;

type Misread<Row, Input> = {
  [Name in keyof Input]-?: Name extends keyof Row
    ? Agrees<Row[Name], Input[Name]> extends true
      ? never
      : Name
    : undefined extends Input[Name]
      ? never
      : Name;
}[keyof Input];

/** Refuses a processor or function that expects another key or other columns. */
export type Takes<Row, StreamKey, Key, Input> = (unknown extends Row | Input
  ? unknown
  : string extends keyof Input
    ? unknown
    : [Misread<Row, Input>] extends [never]
      ? unknown
      : { 'the stream lacks this column, or has it with another type': Misread<Row, Input> }) &
  (Agrees<StreamKey, Key> extends true ? unknown : { 'the key that groupBy gives is': StreamKey });

/** A window of time, which holds its start but not its end. */
export interface TimeWindow {
  start: Date;
  end: Date;
}

export type AggregateText<Row> = 'count(*)' | `${'count' | 'sum' | 'min' | 'max' | 'avg'}(${Column<Row>})`;

type Aggregated<Row, Text> = Text extends `count(${string})`
  ? number
  : Text extends `avg(${infer Name extends Column<Row>})`
    ? (NonNullable<Row[Name]> extends bigint ? number : Row[Name]) | null
    : Text extends `${string}(${infer Name extends Column<Row>})`
      ? Row[Name] | null
      : never;

/** A row of an aggregation: the columns of its key, and one for each aggregate. */
export type AggregatedRow<Row, Keys, Aggregates> = Flat<
  Keys & { -readonly [Name in keyof Aggregates]: Aggregated<Row, Aggregates[Name]> }
>;
