import { isArray, isMap, isObject, isPlainObject, tagOf } from '../../support/value-kinds.js';
import { cluesIn } from './code-clues.js';
import type { Clue } from './dictionary.js';
import { matchesOf } from './regex-matches.js';

const MOST_VALUES = 2000;

/** The strings and numbers that some values hold: in their fields, and in the text of their functions and classes. */
export function readValues(roots: readonly unknown[]): { clues: Clue[]; code: string[] } {
  const [clues, code]: [Clue[], string[]] = [[], []];
  const seen = new Set<unknown>();
  // Breadth first, so that a large table cannot crowd out the methods beside it.
  const queue = roots.map((value): [unknown, string?] => [value]);
  for (const [value, name] of queue) {
    const names = name === undefined ? [] : [name];
    if (typeof value === 'string') clues.push({ term: value, kind: 'mentioned', names });
    else if (typeof value === 'number' || typeof value === 'bigint')
      clues.push({ term: Number(value), kind: 'mentioned', names });
    else if ((isObject(value) || typeof value === 'function') && !seen.has(value)) {
      seen.add(value);
      if (typeof value === 'function') {
        const text = Function.prototype.toString.call(value);
        if (text.includes('[native code]')) continue;
        code.push(text);
        for (const clue of cluesIn(text)) clues.push(clue);
      }
      for (const part of partsOf(value, name)) if (queue.length < MOST_VALUES) queue.push(part);
    }
  }
  return { clues, code };
}

/** Each with the name of the field that it is in. No getter is called. */
function* partsOf(value: object, name: string | undefined): Generator<[unknown, string?]> {
  if (tagOf(value) === 'RegExp') for (const match of matchesOf((value as RegExp).source)) yield [match, name];
  else if (isMap(value)) for (const entry of value) yield [entry, name];
  else if (isArray(value) || tagOf(value) === 'Set')
    for (const item of value as Iterable<unknown>) yield [item, name];
  else if (typeof value === 'function' || tagOf(value) === 'Object') {
    const inherited = Object.getPrototypeOf(value) as object | null;
    if (inherited && Object.getPrototypeOf(inherited) !== null) yield [inherited];
    for (const [key, field] of Object.entries(Object.getOwnPropertyDescriptors(value))) {
      if (typeof value === 'function' && !field.enumerable) continue;
      const held: unknown = Reflect.get(field, 'get') ?? field.value;
      yield [held, key];
      // The keys of a table are data too.
      if (name !== undefined && isPlainObject(value) && typeof held !== 'function') yield [key, name];
    }
  }
}
