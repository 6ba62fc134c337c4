import { showValue } from '../../support/show-value.js';
import type { KeyId } from '../../schema/keys/keys.js';
import { keyText, type Inspected } from '../inspected.js';
import type { Focus } from './finding.js';

const MAX_KEYS = 5;

/** State with neither a TTL nor a timer of its key that could clear it. */
export function lastingState(
  { query, declared, keys }: Inspected,
  { wants, variable: only }: Focus,
): string[] {
  const { store, timeMode } = query;
  return [...store.variables].flatMap(([name, variable]) => {
    const isDeclared = declared.includes(name);
    if ((only !== undefined && name !== only) || (isDeclared && variable.definition.ttlMs > 0)) return [];
    const stuck = variable.table
      .keys()
      .filter(
        (key) =>
          wants(key) && (!isDeclared || (variable.exists(key) && !store.timers.table.entries.get(key))),
      );
    if (stuck.length === 0) return [];
    const subject = `state ${showValue(name)} of ${keysText(keys.sort(stuck, (key) => key))}`;
    if (!isDeclared)
      return [
        `Nothing will ever clear ${subject}: the job no longer declares it. Call deleteIfExists in init.`,
      ];
    const reason =
      timeMode === 'None'
        ? 'there are no timers or timeouts in this time mode'
        : 'no timer or timeout is pending';
    return [`Nothing but another row will ever clear ${subject}: it has no ttl, and ${reason}.`];
  });
}

export function keysText(keys: readonly KeyId[]): string {
  const rest = keys.length > MAX_KEYS ? ` and ${keys.length - MAX_KEYS} more` : '';
  return `${keys.length === 1 ? 'key' : 'keys'} ${keys.slice(0, MAX_KEYS).map(keyText).join(', ')}${rest}`;
}
