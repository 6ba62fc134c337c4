import type { KeyId } from '../../schema/keys/keys.js';

/** Which keys and variable an explanation is about. */
export interface Focus {
  readonly wants: (key: KeyId) => boolean;
  readonly variable?: string;
}

export function focusOnKey(id: KeyId, variable?: string): Focus {
  return { wants: (key) => Object.is(key, id), variable };
}

const MAX_SENTENCES = 8;

/** A sentence for each of the first few items, and then one for how many are left. */
export function firstFew<Item>(
  items: readonly Item[],
  sentence: (item: Item) => string,
  rest: (count: number) => string,
): string[] {
  const sentences = items.slice(0, MAX_SENTENCES).map(sentence);
  return items.length > MAX_SENTENCES ? [...sentences, rest(items.length - MAX_SENTENCES)] : sentences;
}
