// What the compiler knows of a job's variables: an object type with one of these for each name, or `unknown`.
import type { StructType } from '../schema/types/data-type.js';
import type { IsStruct } from '../schema/types/ddl-inference.js';
import type { WriteOf } from '../schema/types/value-types.js';

/** The three kinds of state variable. */
export type StateKind = 'value' | 'list' | 'map';

/** The types of one variable, as it is read, written and shown. */
export interface VariableTypes<
  Kind extends StateKind,
  Read,
  Write,
  Shown,
  MapKey = never,
  WriteKey = never,
  ShownKey = never,
> {
  kind: Kind;
  /** A value, an element, or an entry's value. */
  read: Read;
  write: Write;
  /** The same as the state reader shows it. */
  shown: Shown;
  mapKey: MapKey;
  writeKey: WriteKey;
  shownKey: ShownKey;
}

/** Among the variables of a query, it stands for those of a processor whose type does not tell them. */
export interface UnknownVariables {
  '~unknown': true;
}

/** Spark stores only structs, so the state reader shows a bare value in a field. */
export type AsStruct<S, Value> = S extends string
  ? string extends S
    ? unknown
    : IsStruct<S> extends true
      ? Value
      : { value: Value }
  : S extends StructType
    ? Value
    : unknown;

type NamesOf<State, Kind> = {
  [Name in keyof State]: State[Name] extends { kind: Kind } ? Name : never;
}[keyof State];

// The template makes the compiler print the names, and not the type that they came from.
type Expected<State, Kind extends StateKind> = [NamesOf<State, Kind>] extends [never]
  ? `(there is no ${StateKind extends Kind ? '' : `${Kind} `}state)`
  : `${NamesOf<State, Kind> & string}`;

/** `Name` if it may be a variable of that kind, and otherwise the names that are. */
export type CheckedName<State, Kind extends StateKind, Name> = unknown extends State
  ? Name
  : string extends Name
    ? Name
    : Name extends NamesOf<State, Kind>
      ? Name
      : [State, Name & keyof State] extends [UnknownVariables, never]
        ? Name
        : Expected<State, Kind>;

/** One of a variable's types, or `unknown`. */
export type PartOf<State, Name, Part> = unknown extends State
  ? unknown
  : Name extends keyof State
    ? State[Name][Part & keyof State[Name]]
    : unknown;

/** The variable's own type, unless the caller has declared one that fits it. */
export type Peeked<State, Name, Part, Declared> = unknown extends State
  ? Declared
  : unknown extends Declared
    ? PartOf<State, Name, Part>
    : [Declared] extends [PartOf<State, Name, Part>]
      ? Declared
      : PartOf<State, Name, Part>;

/** What replaces a whole map. */
export type MapEntries<Key, Value> =
  | Iterable<readonly [Key, Value]>
  | (unknown extends Key ? Record<string, Value> : [Key] extends [string] ? Record<string, Value> : never);

/** The one variable of a group function. */
export interface GroupVariables<StateSchema, Value> {
  state: VariableTypes<
    'value',
    Value,
    WriteOf<StateSchema, Value>,
    { groupState: AsStruct<StateSchema, Value> | null; timeoutTimestamp?: number }
  >;
}

/** The variable of a dedupe or an aggregation. */
export type BuiltInVariables<Name extends string> = Record<
  Name,
  VariableTypes<'value', unknown, unknown, Record<string, unknown>>
>;
