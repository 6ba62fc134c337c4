import { storedToPortable } from '../schema/keys/portable.js';
import type { Change } from '../state/storage/change-log.js';
import { elementsOf, itemOf, type Item } from '../state/variables/items.js';
import type { ListSlice } from '../state/storage/list-slice.js';
import { valueOf, type Cell } from '../state/storage/table.js';
import { storedOf, type Definition, type Held } from '../state/variables/variable.js';

/** One write to Spark's own store. */
export interface RowWritten {
  readonly type: 'update' | 'append' | 'delete';
  readonly item?: Item;
}

const DELETE: RowWritten = { type: 'delete' };

/** What Spark would have written for one of our changes. It is what its change feed shows. */
export function rowsWritten({ kind, ttlMs }: Definition, change: Change): RowWritten[] {
  const { cause, entry, before, after } = change;
  if (after === undefined) {
    // With a TTL, Spark looks before it clears a value or a list. Otherwise it deletes blindly.
    const looksFirst = ttlMs > 0 && kind !== 'MapState';
    return looksFirst && before === undefined ? [] : [DELETE];
  }
  if (kind !== 'ListState') {
    const item = itemOf(after as Cell<Held>, entry);
    // With a TTL, Spark skips a write that would change neither the value nor its expiry.
    const isRepeat = ttlMs > 0 && before !== undefined && sameItem(itemOf(before as Cell<Held>), item);
    return isRepeat ? [] : [{ type: 'update', item }];
  }
  if (cause === 'append')
    return elementsOf(after, lengthOf(before)).map((item) => ({ type: 'append', item }));
  const rewritten = elementsOf(after).map((item, index): RowWritten => ({
    type: index === 0 ? 'update' : 'append',
    item,
  }));
  return cause === 'expire' ? [DELETE, ...rewritten] : rewritten;
}

export function lengthOf(listCell: unknown): number {
  return listCell === undefined ? 0 : valueOf(listCell as Cell<ListSlice>).length;
}

function sameItem(a: Item, b: Item): boolean {
  const textOf = ({ held }: Item): string => JSON.stringify(storedToPortable(storedOf(held)));
  return a.expiry === b.expiry && textOf(a) === textOf(b);
}
