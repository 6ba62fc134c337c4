// One view of the three kinds of variable, for code that reads or rebuilds a whole table.
import type { Stored } from '../../schema/codecs/codec.js';
import { compareStored } from '../../schema/codecs/compare-stored.js';
import { fromKeyId, toKeyId, type KeyId } from '../../schema/keys/keys.js';
import { ListSlice } from '../storage/list-slice.js';
import { listCell } from './list-variable.js';
import { Expiring, expiryOf, valueOf, type Cell, type Table } from '../storage/table.js';
import type { Definition, Held } from './variable.js';

/** A value, a list element or a map entry. */
export interface Item {
  readonly mapKey?: Stored;
  readonly held: Held;
  /** Infinity without a TTL. */
  readonly expiry: number;
}

export function itemOf(cell: Cell<Held>, entry?: KeyId): Item {
  const item = { held: valueOf(cell), expiry: expiryOf(cell) };
  return entry === undefined ? item : { mapKey: fromKeyId(entry) as Stored, ...item };
}

/** A key's items: a list in its order, a map ascending. Only a map may lack the key. */
export function itemsOf({ kind, mapKeyType }: Definition, table: Table<unknown>, key: KeyId): Item[] {
  if (kind === 'MapState') {
    return Array.from(table.entries.get(key) ?? [], ([entry, cell]) =>
      itemOf(cell as Cell<Held>, entry),
    ).sort((a, b) => compareStored(mapKeyType!, a.mapKey!, b.mapKey!));
  }
  const cell = table.cells.get(key);
  return kind === 'ValueState' ? [itemOf(cell as Cell<Held>)] : elementsOf(cell);
}

export function elementsOf(listCell: unknown, skip = 0): Item[] {
  return [...valueOf(listCell as Cell<ListSlice>).readLive(-Infinity, itemOf, skip)];
}

/** Fills a key of a new table. Nothing is logged, since nothing else knows the table yet. */
export function loadItems(
  { kind }: Definition,
  table: Table<unknown>,
  key: KeyId,
  items: readonly Item[],
): void {
  const cellOf = ({ held, expiry }: Item, entry?: KeyId): Cell<Held> =>
    expiry === Infinity ? held : new Expiring(key, entry, held, expiry);
  if (kind === 'ListState') {
    table.swap(key, undefined, listCell(key, ListSlice.of(items.map((item) => cellOf(item)))));
    return;
  }
  for (const item of items) {
    const entry = item.mapKey === undefined ? undefined : toKeyId(item.mapKey);
    table.swap(key, entry, cellOf(item, entry));
  }
}
