import { fromKeyId, toKeyId, type KeyId } from '../../schema/keys/keys.js';
import { firstFew, keyText, timeText } from '../../schema/show/phrases.js';
import { expiryOf } from '../../state/storage/table.js';
import { showValue } from '../../support/show-value.js';
import type { Focus } from '../focus.js';
import type { Inspected } from '../inspected.js';
import { andMore } from './recent-events.js';

/** They work here, but would meet a bug in PySpark 4.3. */
export function readdedEntries({ store }: Inspected, { wants, variable: only }: Focus): string[] {
  const found: string[] = [];
  for (const [name, { table, definition }] of store.variables) {
    if (definition.kind !== 'MapState' || definition.ttlMs === 0 || (only !== undefined && name !== only))
      continue;
    // Spark's removeKey forgets the entry's expiry, which then strikes whatever has that key. clear() does not.
    const forgotten = new Map<KeyId, number>();
    let previousTime = -Infinity;
    for (const { id, processingTime, changes = [] } of store.query.history.recent) {
      for (const { table: written, cause, key, entry, before, after } of changes) {
        if (written !== table || !wants(key)) continue;
        const place = toKeyId([key, entry]);
        const oldExpiry = forgotten.get(place);
        if (cause === 'delete' && before !== undefined) forgotten.set(place, expiryOf(before));
        if (
          after === undefined ||
          oldExpiry === undefined ||
          oldExpiry <= previousTime ||
          oldExpiry >= expiryOf(after)
        )
          continue;
        forgotten.delete(place);
        found.unshift(
          `Known Spark bug: in batch ${id}, the entry ${showValue(fromKeyId(entry as KeyId))} of state ${showValue(name)} for key ${keyText(key)} was added again after removeKey. ` +
            `Spark would delete it at its first expiry, ${timeText(oldExpiry)}, and not at ${timeText(expiryOf(after))}. Overwrite it without removing it.`,
        );
      }
      previousTime = processingTime;
    }
  }
  return firstFew(found, (sentence) => sentence, andMore);
}
