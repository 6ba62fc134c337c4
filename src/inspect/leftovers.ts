import { showValue } from '../support/show-value.js';
import type { KeyId } from '../schema/keys/keys.js';
import { keysText } from './explain/lasting-state.js';
import type { Inspected } from './inspected.js';

/** The keys that still have state or timers, with a line for each variable and one for the timers. */
export function leftoversOf({ query: { store }, keys: view }: Inspected): {
  keys: Set<KeyId>;
  lines: string[];
} {
  const holders = [...store.variables].map(([name, variable]): [string, KeyId[]] => [
    `state ${showValue(name)}`,
    variable.table.keys().filter((key) => variable.exists(key)),
  ]);
  holders.push(['timers', store.timers.table.keys()]);
  return {
    keys: new Set(holders.flatMap(([, keys]) => keys)),
    lines: holders
      .filter(([, keys]) => keys.length > 0)
      .map(([what, keys]) => `${what} of ${keysText(view.sort(keys, (key) => key))}`),
  };
}
