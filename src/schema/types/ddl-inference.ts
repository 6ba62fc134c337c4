// The DDL grammar once more, for the compiler. Each parsing type gives [what it read, the rest of the text].
// Text that it cannot read is typed `unknown`, and left for the run-time parser to explain.
import type { DateTime, Duration } from 'luxon';
import type { DecimalLike } from '../../support/value-kinds.js';
import type { TimeLike } from '../../time/time.js';
import type { Row } from '../rows/row.js';

/** The type of a value read under a literal DDL string: `Infer<'n long not null'>` is `{ n: number }`. */
export type Infer<Ddl extends string, Long = number> = Read<Parse<Ddl>, Long>;

/** Everything that may be written under a literal DDL string. */
export type InferWrite<Ddl extends string> = Write<Parse<Ddl>>;

export type IsStruct<Ddl extends string> = Parse<Ddl> extends { fields: unknown } ? true : false;

/** Atomic types, as [what is read, what else may be written]. */
interface Atomics<Long = number> {
  boolean: [boolean, never];
  string: [string, never];
  whole: [number, bigint];
  long: [Long, number | bigint];
  fraction: [number, never];
  decimal: [string, number | bigint | DecimalLike];
  binary: [Uint8Array, never];
  calendar: [string, Date | DateTime];
  timestamp: [Date, TimeLike];
  interval: [Duration, never];
  void: [null, never];
}

type Spellings = Record<'boolean', 'boolean'> &
  Record<'string' | 'char' | 'character' | 'varchar', 'string'> &
  Record<'tinyint' | 'byte' | 'smallint' | 'short' | 'int' | 'integer', 'whole'> &
  Record<'bigint' | 'long', 'long'> &
  Record<'float' | 'real' | 'double', 'fraction'> &
  Record<'decimal' | 'dec' | 'numeric', 'decimal'> &
  Record<'binary', 'binary'> &
  Record<'date' | 'timestamp_ntz', 'calendar'> &
  Record<'timestamp' | 'timestamp_ltz', 'timestamp'> &
  Record<'interval', 'interval'> &
  Record<'void', 'void'>;

interface Field {
  name: string;
  type: unknown;
  /** `null` if the field is nullable, and `never` if not. */
  orNull: null;
}

type Flatten<T> = { [Name in keyof T]: T[Name] } & {};

type Read<Node, Long> = Node extends keyof Atomics
  ? Atomics<Long>[Node][0]
  : Node extends { element: infer Element }
    ? (Read<Element, Long> | null)[]
    : Node extends { key: infer Key; value: infer Value }
      ? Map<Read<Key, Long>, Read<Value, Long> | null>
      : Node extends { fields: infer Fields extends Field }
        ? Flatten<{ [F in Fields as F['name']]: Read<F['type'], Long> | F['orNull'] }>
        : unknown;

type Write<Node> = Node extends keyof Atomics
  ? Atomics[Node][number]
  : Node extends { element: infer Element }
    ? readonly (Write<Element> | null)[]
    : Node extends { key: infer Key; value: infer Value }
      ? | ReadonlyMap<Write<Key>, Write<Value> | null>
        | (Key extends 'string' ? Readonly<Record<string, Write<Value> | null>> : never)
      : Node extends { fields: infer Fields extends Field }
        ? WriteStruct<Fields> | Row | readonly unknown[]
        : unknown;

type WriteStruct<Fields extends Field> = Flatten<
  { [F in Fields as null extends F['orNull'] ? never : F['name']]: Write<F['type']> } & {
    [F in Fields as null extends F['orNull'] ? F['name'] : never]?: Write<F['type']> | null | undefined;
  }
>;

type Space = ' ' | '\n' | '\t' | '\r';
type Delimiter = Space | ',' | ':' | '<' | '>' | '(' | ')' | "'" | '"' | '`';
type Unit = 'year' | 'month' | 'day' | 'hour' | 'minute' | 'second';

type Trim<Text> = Text extends `${Space}${infer Rest}`
  ? Trim<Rest>
  : Text extends `--${string}\n${infer Rest}`
    ? Trim<Rest>
    : Text extends `/*${string}*/${infer Rest}`
      ? Trim<Rest>
      : Text;

type Word<Text, Seen extends string = ''> = Text extends `${infer Char}${infer Rest}`
  ? Char extends Delimiter
    ? [Seen, Trim<Text>]
    : Word<Rest, `${Seen}${Char}`>
  : [Seen, ''];

type Keyword<Text> =
  Word<Text> extends [infer Seen extends string, infer Rest] ? [Lowercase<Seen>, Rest] : never;

type QuotedName<Text, Seen extends string = ''> = Text extends `${infer Part}\`${infer Rest}`
  ? Rest extends `\`${infer More}`
    ? QuotedName<More, `${Seen}${Part}\``>
    : [`${Seen}${Part}`, Trim<Rest>]
  : undefined;

type Name<Text> = Text extends `\`${infer Rest}` ? QuotedName<Rest> : Word<Text>;

type AfterQuote<Text, Quote extends string> = Text extends `${infer Part}${Quote}${infer Rest}`
  ? Part extends `${string}\\`
    ? AfterQuote<Rest, Quote>
    : Rest extends `${Quote}${infer More}`
      ? AfterQuote<More, Quote>
      : Trim<Rest>
  : undefined;

type AfterComment<Text> =
  Keyword<Text> extends ['comment', `${infer Quote extends "'" | '"'}${infer Rest}`]
    ? AfterQuote<Rest, Quote>
    : Text;

type AfterQualifiers<Text> = Text extends `(${string})${infer Rest}`
  ? Trim<Rest>
  : Keyword<Text> extends [
        Unit | 'to' | 'with' | 'without' | 'local' | 'time' | 'zone' | 'collate' | 'utf8_binary',
        infer Rest,
      ]
    ? AfterQualifiers<Rest>
    : Text;

type Closed<Node, Text> = Text extends `>${infer Rest}` ? [Node, Trim<Rest>] : undefined;

type Type<Text> =
  Keyword<Text> extends [infer Kind, infer Rest]
    ? Rest extends `<${infer Inner}`
      ? Container<Kind, Trim<Inner>>
      : Kind extends keyof Spellings
        ? [
            [Kind, Keyword<Rest>[0]] extends ['timestamp', 'without'] ? 'calendar' : Spellings[Kind],
            AfterQualifiers<Rest>,
          ]
        : undefined
    : never;

type Container<Kind, Text> = Kind extends 'struct'
  ? (Text extends `>${string}` ? [never, Text] : FieldList<Text>) extends [infer Fields, infer Rest]
    ? Closed<{ fields: Fields }, Rest>
    : undefined
  : [Kind, Type<Text>] extends ['array', [infer Element, infer Rest]]
    ? Closed<{ element: Element }, Rest>
    : [Kind, Type<Text>] extends ['map', [infer Key, `,${infer Second}`]]
      ? Type<Trim<Second>> extends [infer Value, infer Rest]
        ? Closed<{ key: Key; value: Value }, Rest>
        : undefined
      : undefined;

type Nullability<Text> =
  Keyword<Text> extends ['not', infer Rest]
    ? [never, AfterComment<Keyword<Rest>[1]>]
    : [null, AfterComment<Text>];

// Fields gather in a union and the recursion is a tail call, which keeps a wide schema cheap.
type FieldList<Text, Seen = never> =
  Name<Text> extends [infer FieldName, infer AfterName]
    ? Type<AfterName extends `:${infer Rest}` ? Trim<Rest> : AfterName> extends [infer Node, infer AfterType]
      ? Nullability<AfterType> extends [infer OrNull, infer Rest]
        ? Rest extends `,${infer More}`
          ? FieldList<Trim<More>, Seen | { name: FieldName; type: Node; orNull: OrNull }>
          : [Seen | { name: FieldName; type: Node; orNull: OrNull }, Rest]
        : never
      : undefined
    : undefined;

type Parse<Ddl extends string> = string extends Ddl
  ? undefined
  : Type<Trim<Ddl>> extends [infer Node, '']
    ? Node
    : FieldList<Trim<Ddl>> extends [infer Fields, '']
      ? { fields: Fields }
      : undefined;
