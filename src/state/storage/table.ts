import type { KeyId } from '../../schema/keys/keys.js';
import { ExpiryHeap, type HeapNode } from './expiry-heap.js';
import { KeyMap } from './key-map.js';
import { treeOf, withEntry, type CompareIds, type Entry, type Tree } from './sorted-tree.js';

/** A value with an end: state under a TTL, or a timer. It knows its place, so the heap can lead back to it. */
export class Expiring<Value> implements HeapNode {
  heapIndex = -1;

  constructor(
    readonly key: KeyId,
    readonly entry: KeyId | undefined,
    readonly value: Value,
    readonly expiry: number,
  ) {}
}

/** What a table holds. A cell never changes, so a change log can keep it without a copy. */
export type Cell<Value> = Value | Expiring<Value>;

export function valueOf<Value>(cell: Cell<Value>): Value {
  return cell instanceof Expiring ? cell.value : cell;
}

export function expiryOf<Value>(cell: Cell<Value>): number {
  return cell instanceof Expiring ? cell.expiry : Infinity;
}

/** State ends at its expiry, not after it. */
export function isLive<Value>(cell: Cell<Value> | undefined, now: number): cell is Cell<Value> {
  return cell instanceof Expiring ? cell.expiry > now : cell !== undefined;
}

// Fewer entries are sorted anew for each walk, which spares most keys the memory.
const LEAST_TO_KEEP_SORTED = 16;

/** One key's map, or its timers. */
export class Entries<Value> extends KeyMap<Cell<Value>> {
  /** As the last walk left them, with the entries that have changed since. */
  declare private sorted: { tree: Tree | undefined; readonly changed: Set<KeyId> } | undefined;

  override swap(id: KeyId, cell: Cell<Value> | undefined): Cell<Value> | undefined {
    if (this.sorted && this.sorted.changed.add(id).size > this.size) this.sorted = undefined;
    return super.swap(id, cell);
  }

  /** A snapshot. It costs what has changed since the last one. */
  ascending(compare: CompareIds): Tree | undefined {
    const entryOf = (id: KeyId): Entry | undefined => {
      const cell = this.get(id);
      return cell === undefined ? undefined : { id, cell, expiry: expiryOf(cell) };
    };
    const { sorted } = this;
    if (sorted) {
      for (const id of sorted.changed) sorted.tree = withEntry(sorted.tree, id, entryOf(id), compare);
      sorted.changed.clear();
      return sorted.tree;
    }
    const tree = treeOf(this.keys().sort(compare).map(entryOf) as Entry[]);
    if (this.size >= LEAST_TO_KEEP_SORTED) this.sorted = { tree, changed: new Set() };
    return tree;
  }
}

/** The data of one variable, or of the timers: one cell for each key, or one for each entry of each key. */
export class Table<Value> {
  readonly cells = new KeyMap<Cell<Value>>();
  readonly entries = new KeyMap<Entries<Value>>();
  /** The number of cells, those of entries included. */
  size = 0;

  /** A copy has no heap: a cell can know its place in only one. */
  constructor(private readonly expiries: ExpiryHeap<Expiring<Value>> | null = new ExpiryHeap()) {}

  /** Puts a cell in place, or removes one, and returns what was there. Swapping that back is the undo. */
  swap(key: KeyId, entry: KeyId | undefined, cell: Cell<Value> | undefined): Cell<Value> | undefined {
    const before = entry === undefined ? this.cells.swap(key, cell) : this.swapEntry(key, entry, cell);
    if (before instanceof Expiring) this.expiries?.remove(before);
    if (cell instanceof Expiring) this.expiries?.add(cell);
    this.size += Number(cell !== undefined) - Number(before !== undefined);
    return before;
  }

  dueAt(time: number): Expiring<Value>[] {
    return this.expiries!.dueAt(time);
  }

  /** The earliest expiry, or Infinity. */
  get nextExpiry(): number {
    return this.expiries!.nextExpiry;
  }

  keys(): KeyId[] {
    return [...this.cells.keys(), ...this.entries.keys()];
  }

  /** For reading only. */
  copy(): Table<Value> {
    const copy = new Table<Value>(null);
    for (const [key, cell] of this.cells) copy.swap(key, undefined, cell);
    for (const [key, entries] of this.entries)
      for (const [entry, cell] of entries) copy.swap(key, entry, cell);
    return copy;
  }

  private swapEntry(key: KeyId, entry: KeyId, cell: Cell<Value> | undefined): Cell<Value> | undefined {
    let entries = this.entries.get(key);
    if (!entries) this.entries.swap(key, (entries = new Entries()));
    const before = entries.swap(entry, cell);
    if (entries.size === 0) this.entries.swap(key, undefined);
    return before;
  }
}
