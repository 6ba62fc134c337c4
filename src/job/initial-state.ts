import { invalidArgument, toArray } from '../support/arguments.js';
import { isArray } from '../support/value-kinds.js';
import { toKeyId, type KeyId } from '../schema/keys/keys.js';
import { toPortable, type Portable } from '../schema/keys/portable.js';

export interface InitialPair {
  readonly id: KeyId;
  readonly key: Portable;
  readonly state: unknown;
}

export function toInitialPairs(initialState: Iterable<unknown> = []): InitialPair[] {
  return Array.from(toArray('initialState', initialState), (pair) => {
    if (!isArray(pair) || pair.length !== 2)
      throw invalidArgument('Each item of initialState', 'a [key, state] pair', pair);
    return { id: toKeyId(pair[0]), key: toPortable(pair[0]), state: pair[1] };
  });
}
