// The pieces of sentences that explanations share.
import { showValue } from '../../support/show-value.js';
import { fromKeyId, type KeyId } from '../keys/keys.js';

const MAX_KEYS = 5;
const MAX_SENTENCES = 8;

/** Small times are a test's own numbers, and read best as they are. Those from 1973 on read best as dates. */
export function timeText(ms: number): string {
  return ms >= 1e11 && ms < 1e15 ? new Date(ms).toISOString().replace('.000', '') : String(ms);
}

export function keyText(id: KeyId): string {
  return showValue(fromKeyId(id));
}

export function keysText(keys: readonly KeyId[]): string {
  const rest = keys.length > MAX_KEYS ? ` and ${keys.length - MAX_KEYS} more` : '';
  return `${keys.length === 1 ? 'key' : 'keys'} ${keys.slice(0, MAX_KEYS).map(keyText).join(', ')}${rest}`;
}

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : plural}`;
}

/** A sentence for each of the first few items, and then one for how many are left. */
export function firstFew<Item>(
  items: readonly Item[],
  sentence: (item: Item) => string,
  rest: (count: number) => string,
): string[] {
  const sentences = items.slice(0, MAX_SENTENCES).map(sentence);
  return items.length > MAX_SENTENCES ? [...sentences, rest(items.length - MAX_SENTENCES)] : sentences;
}
