// A table or a list outside a function is not in its text. But when the job looks a value up there, JavaScript's own
// methods are handed both. So a row gets a marker in one column, and those methods are watched for it.
import { isMap, isObject } from '../../support/value-kinds.js';
import type { Clue, Term } from './dictionary.js';
import { matchesOf } from './regex-matches.js';
import { readValues } from './value-clues.js';

export const WORD_MARKER = '§';
/** Negative, since a property of Object.prototype that is an index would slow all arrays down for good. */
export const NUMBER_MARKER = -113;

const MOST_KEYS = 1000;

export interface Heard {
  /** What the job held the marker against. */
  readonly terms: Term[];
  /** Made-up text that has what the job looked for in the marker, such as a prefix or a separator. */
  readonly shapes: string[];
  /** What else is in the tables that it searched. */
  readonly clues: Clue[];
  readonly isParsedAsJson: boolean;
}

type Listener = (receiver: unknown, first: unknown, second?: unknown) => void;
type Method = (this: unknown, ...args: unknown[]) => unknown;

/** Runs `work`, which gives the job a row with `marker`. `isJobCode` knows the callbacks that the job has written. */
export function eavesdrop(marker: Term, isJobCode: (code: string) => boolean, work: () => void): Heard {
  const [searched, scanned, patterns] = [new Set<unknown>(), new Set<unknown>(), new Set<RegExp>()];
  const [terms, shapes]: [unknown[], string[]] = [[], []];
  let isParsedAsJson = false;
  const isMarked = (text: unknown): boolean =>
    typeof text === 'string' && text.split(String(marker)).length > 1;
  const lookUp: Listener = (table, key) => key === marker && searched.add(table);
  const scan: Listener = (list, callback) => isJobCode(String(callback)) && scanned.add(list);
  const onText =
    (make: (part: string) => string[]): Listener =>
    (text, part) => {
      if (!isMarked(text)) return;
      if (isObject(part) && 'source' in part) patterns.add(part as unknown as RegExp);
      else if (part !== marker) shapes.push(...make(String(part)));
    };

  const restore = [
    listen(Set.prototype, ['has'], lookUp),
    listen(Map.prototype, ['has', 'get'], lookUp),
    listen(Array.prototype, ['includes', 'indexOf'], lookUp),
    listen(Array.prototype, ['find', 'findIndex', 'filter', 'some'], scan),
    listen(Object, ['hasOwn'], (_, table, key) => lookUp(table, key)),
    listen(
      String.prototype,
      ['startsWith'],
      onText((part) => [part, `${part}a`, `${part}b`]),
    ),
    listen(
      String.prototype,
      ['endsWith'],
      onText((part) => [part, `a${part}`, `b${part}`]),
    ),
    listen(
      String.prototype,
      ['includes', 'indexOf', 'match'],
      onText((part) => [part, `a${part}b`]),
    ),
    listen(
      String.prototype,
      ['split'],
      onText((part) => [`a${part}b`, `a${part}1`, `b${part}2${part}3`]),
    ),
    listen(
      String.prototype,
      ['toLowerCase', 'toUpperCase'],
      onText(() => ['a', 'A']),
    ),
    listen(
      String.prototype,
      ['trim'],
      onText(() => ['a', 'a ']),
    ),
    listen(RegExp.prototype, ['test'], (pattern, text) => text === marker && patterns.add(pattern as RegExp)),
    listen(JSON, ['parse'], (_, text) => (isParsedAsJson ||= text === marker)),
    listenToProperty(String(marker), (table) => searched.add(table)),
  ];
  try {
    work();
  } finally {
    for (const undo of restore) undo();
  }
  // A table that has gained the marker is filled from rows, by the job or by the engine.
  const tables = [...searched].filter((table) => !keysOf(table).includes(marker));
  for (const table of tables) terms.push(...keysOf(table).slice(0, MOST_KEYS));
  for (const { source } of patterns) terms.push(...matchesOf(source));
  return {
    terms: terms.filter((term): term is Term => typeof term === typeof marker && !isMarked(String(term))),
    clues: readValues([...tables, ...scanned]).clues.filter(({ term }) => !isMarked(String(term))),
    shapes,
    isParsedAsJson,
  };
}

function keysOf(table: unknown): unknown[] {
  if (isMap(table)) return [...table.keys()];
  if (!isObject(table)) return [];
  if (Symbol.iterator in table) return [...(table as unknown as Iterable<unknown>)];
  return Object.keys(table).flatMap((key) => [key, Number(key)]);
}

let isListening = false;

/** Returns what puts the methods back. Where they are frozen, nothing is heard. */
function listen(owner: object, names: readonly string[], listener: Listener): () => void {
  const originals = names.map((name) => [name, Reflect.get(owner, name) as Method] as const);
  for (const [name, original] of originals) {
    Reflect.set(owner, name, function (this: unknown, ...args: unknown[]) {
      // A listener may itself call a method that is watched.
      if (!isListening) {
        isListening = true;
        try {
          listener(this, args[0], args[1]);
        } finally {
          isListening = false;
        }
      }
      return original.apply(this, args);
    });
  }
  return () => {
    for (const [name, original] of originals) Reflect.set(owner, name, original);
  };
}

/** Hears of each object in which the property is looked for and not found. */
function listenToProperty(name: string, listener: (table: unknown) => void): () => void {
  Reflect.defineProperty(Object.prototype, name, {
    configurable: true,
    get(this: unknown) {
      listener(this);
    },
    set(this: object, value: unknown) {
      Object.defineProperty(this, name, { value, writable: true, enumerable: true, configurable: true });
    },
  });
  return () => Reflect.deleteProperty(Object.prototype, name);
}
