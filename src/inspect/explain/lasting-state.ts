import type { KeyId } from '../../schema/keys/keys.js';
import { keysText } from '../../schema/show/phrases.js';
import { showValue } from '../../support/show-value.js';
import type { Focus } from '../focus.js';
import type { Inspected } from '../inspected.js';

/** State with neither a TTL nor a timer of its key that could clear it. */
export function lastingKeys(
  { store, declared, operator }: Inspected,
  { wants, variable: only }: Focus,
): { name: string; isDeclared: boolean; stuck: KeyId[] }[] {
  if (operator?.isBuiltIn) return [];
  return [...store.variables].flatMap(([name, variable]) => {
    const isDeclared = declared.includes(name);
    if ((only !== undefined && name !== only) || (isDeclared && variable.definition.ttlMs > 0)) return [];
    const stuck = variable.table
      .keys()
      .filter(
        (key) =>
          wants(key) && (!isDeclared || (variable.exists(key) && !store.timers.table.entries.get(key))),
      );
    return stuck.length > 0 ? [{ name, isDeclared, stuck }] : [];
  });
}

export function lastingState(inspected: Inspected, focus: Focus): string[] {
  const { timeMode, keys } = inspected;
  return lastingKeys(inspected, focus).flatMap(({ name, isDeclared, stuck }) => {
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
