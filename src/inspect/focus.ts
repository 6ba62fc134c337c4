import type { KeyId } from '../schema/keys/keys.js';
import type { Inspected, InspectedQuery } from './inspected.js';

/** Which of a holder's keys, and which variable, an explanation is about. */
export interface Focus {
  readonly wants: (key: KeyId) => boolean;
  readonly variable?: string;
}

/** Undefined for a holder that is of no interest. */
export type FocusOf = (holder: Inspected) => Focus | undefined;

export const ON_ALL: FocusOf = () => ({ wants: () => true });

export function focusOnId(only: Inspected, id: KeyId, variable?: string): FocusOf {
  return (holder) => (holder === only ? { wants: (key) => Object.is(key, id), variable } : undefined);
}

/** In every holder whose keys have that form. */
export function focusOnKey({ holders }: InspectedQuery, key: unknown): FocusOf {
  const focuses = new Map<Inspected, Focus | undefined>();
  const misfits: unknown[] = [];
  for (const holder of holders) {
    try {
      const wants = holder.operator?.matcherOf(key);
      focuses.set(holder, wants ? { wants } : focusOnId(holder, holder.keys.idOf(key))(holder));
    } catch (error) {
      misfits.push(error);
    }
  }
  if (focuses.size === 0 && misfits.length > 0) throw misfits[0];
  return (holder) => focuses.get(holder);
}
