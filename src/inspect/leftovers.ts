import type { KeyId } from '../schema/keys/keys.js';
import { keysText } from '../schema/show/phrases.js';
import { showValue } from '../support/show-value.js';
import type { FocusOf } from './focus.js';
import { labelOf, type Inspected, type InspectedQuery } from './inspected.js';

/** The keys that still have state or timers, with a line for each variable and one for each holder's timers. */
export function leftoversOf({ holders }: InspectedQuery): { focusOf: FocusOf; lines: string[] } {
  const keysOf = new Map<Inspected, Set<KeyId>>();
  const lines = holders.flatMap((holder) => {
    const { store, keys: view, operator } = holder;
    const parts = [...store.variables].map(([name, variable]): [string, KeyId[]] => [
      `state ${showValue(name)}`,
      variable.table.keys().filter((key) => variable.exists(key)),
    ]);
    parts.push(['timers', store.timers.table.keys()]);
    keysOf.set(holder, new Set(parts.flatMap(([, keys]) => keys)));
    const label = labelOf(holder);
    return parts
      .filter(([, keys]) => keys.length > 0)
      .map(([what, keys]) => {
        const sorted = view.sort(keys, (key) => key);
        return `${what} of ${operator?.keysText(sorted) ?? keysText(sorted)}${label ? ` in ${label}` : ''}`;
      });
  });
  return { focusOf: (holder) => ({ wants: (key) => keysOf.get(holder)!.has(key) }), lines };
}
