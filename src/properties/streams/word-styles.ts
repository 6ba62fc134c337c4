import type { AnyType, AtomicType } from '../../schema/types/data-type.js';
import type { Dice } from '../dice.js';
import type { Dictionary } from '../dictionary/dictionary.js';
import type { Column, Style } from './column.js';
import { fixed, type Drawn } from './drawn.js';

const LETTERS = ['a', 'b', 'c', 'd'];

export const isText = (type: AnyType): type is AtomicType =>
  type.kind === 'string' || type.kind === 'char' || type.kind === 'varchar';

export const fitsText = (type: AtomicType, word: string): boolean =>
  word.isWellFormed() && (type.kind === 'string' || word.length <= type.size);

export function wordStyle({ name, type }: Column & { type: AtomicType }, dictionary: Dictionary): Style {
  const drawn = (word: string): Drawn => {
    if (word === 'a' || !fitsText(type, word)) return fixed('a');
    return { value: word, simpler: () => (word === 'b' ? ['a'] : ['a', 'b']).map(fixed) };
  };
  return (dice, isForLongRun) => {
    const among = (words: readonly string[]): (() => string) => {
      const pool = words.length > 0 ? words : LETTERS;
      // In some streams one word is far more common than the others.
      const favourite = dice.chance(0.25) ? dice.pick(pool) : undefined;
      return () => (favourite !== undefined && dice.chance(0.6) ? favourite : dice.pick(pool));
    };
    const likely = dictionary.words('compared', name);
    // What grows with a run is mostly a count of one kind of row, or a set of ids.
    if (isForLongRun && dice.chance(0.8)) {
      const word = likely.length > 0 && dice.chance(0.85) ? dice.pick(likely) : undefined;
      let count = 0;
      return () => drawn(word ?? `id${++count}`);
    }
    const stranger = (): string[] => dice.some(otherWords(dice, dictionary, name), 1);
    const next = dice.weighted<() => () => string>([
      [likely.length > 0 ? 8 : 0, () => among([...dice.some(likely, 8), ...(dice.chance(0.5) ? ['a'] : [])])],
      [likely.length > 0 ? 5 : 0, () => among([...dice.some(likely, dice.between(1, 3)), ...stranger()])],
      [likely.length > 1 ? 3 : 0, () => among(dice.some(likely, dice.between(1, 3)))],
      [likely.length > 0 ? 2 : 0, () => among(dice.some(otherWords(dice, dictionary, name), 6))],
      [1.2, () => among(LETTERS.slice(0, dice.between(1, 4)))],
      [0.9, () => serial(dice, (count) => `id${count}`)],
      [0.6, () => among([...stranger(), ...stranger(), ...stranger(), 'a'])],
    ])();
    return () => drawn(next());
  };
}

/** Words that nothing ties to this column. */
function otherWords(dice: Dice, dictionary: Dictionary, name: string): readonly string[] {
  const shelves = [
    [4, dictionary.words('mentioned', name)],
    [4, dictionary.words('guessed', name)],
    [3, dictionary.words('compared')],
    [2, dictionary.words('mentioned')],
    [1, dictionary.words('guessed')],
    [2, LETTERS],
  ] as const;
  return dice.weighted(shelves.filter(([, words]) => words.length > 0));
}

/** Each value is new, as ids are. In some streams, one now and then comes again or out of turn. */
export function serial<Value>(dice: Dice, valueAt: (count: number) => Value): () => Value {
  const disorder = dice.pick([0, 0, 0.15, 0.4]);
  let count = 0;
  return () => valueAt(dice.chance(disorder) ? Math.max(1, count + dice.between(-2, 3)) : ++count);
}
