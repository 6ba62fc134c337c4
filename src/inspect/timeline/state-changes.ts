import { codecFor } from '../../schema/codecs/codec-for.js';
import type { Stored } from '../../schema/codecs/codec.js';
import { fromKeyId, type KeyId } from '../../schema/keys/keys.js';
import type { AnyVariable, Variables } from '../../state/state-store.js';
import type { Change } from '../../state/storage/change-log.js';
import { isLive, valueOf, type Cell } from '../../state/storage/table.js';
import { GroupVariable } from '../../state/variables/group-variable.js';
import { elementsOf } from '../../state/variables/items.js';
import type { Held } from '../../state/variables/variable.js';
import { lengthOf } from '../rows-written.js';

const MAX_ELEMENTS = 20;

/** What one step did to a variable, or to one entry of a map. What is absent is `undefined`. */
export interface StateChange {
  name: string;
  mapKey?: unknown;
  before: unknown;
  after: unknown;
  /** Present for a list of more than 20 elements, of which only the last 20 are given. */
  lengths?: { before: number; after: number };
}

/** One key's writes to one table, with those to one place merged. */
export function netChanges(changes: readonly Change[]): Change[] {
  const spans = new Map<KeyId | undefined, Change>();
  for (const change of changes)
    spans.set(change.entry, { ...change, before: (spans.get(change.entry) ?? change).before });
  return [...spans.values()];
}

/** What had expired by `now` shows as absent. */
export function stateChanges(variables: Variables, changes: readonly Change[], now: number): StateChange[] {
  return [...variables.values()].flatMap((variable) => {
    const spans = netChanges(changes.filter(({ table }) => table === variable.table));
    const { name, kind, mapKeyType } = variable.definition;
    return spans
      .map(({ key, entry, before, after }): StateChange => {
        const lengths =
          kind === 'ListState' ? { before: lengthOf(before), after: lengthOf(after) } : undefined;
        return {
          name,
          ...(mapKeyType && {
            mapKey: variable.decode(
              'timeline',
              key,
              fromKeyId(entry as KeyId) as Stored,
              codecFor(mapKeyType),
            ),
          }),
          before: shown(variable, key, before, now),
          after: shown(variable, key, after, now),
          ...(lengths && Math.max(lengths.before, lengths.after) > MAX_ELEMENTS && { lengths }),
        };
      })
      .filter(({ before, after }) => before !== undefined || after !== undefined);
  });
}

function shown(variable: AnyVariable, key: KeyId, cell: unknown, now: number): unknown {
  if (cell === undefined) return undefined;
  if (variable instanceof GroupVariable) return variable.valueIn(key, cell as Stored);
  if (variable.definition.kind !== 'ListState') {
    return variable.definition.ttlMs === 0 || isLive(cell, now)
      ? variable.decode('timeline', key, valueOf(cell as Cell<Held>))
      : undefined;
  }
  const elements = elementsOf(cell, Math.max(0, lengthOf(cell) - MAX_ELEMENTS)).filter(
    ({ expiry }) => expiry > now,
  );
  return elements.length === 0
    ? undefined
    : elements.map(({ held }) => variable.decode('timeline', key, held));
}
