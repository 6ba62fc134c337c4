import type { Stored } from '../../schema/codecs/codec.js';
import { compareStored } from '../../schema/codecs/compare-stored.js';
import { fromKeyId, toKeyId, type KeyId } from '../../schema/keys/keys.js';
import { TreeWalk } from '../storage/sorted-tree.js';
import { isLive, valueOf, type Cell } from '../storage/table.js';
import { Variable, type Held } from './variable.js';

export class MapVariable extends Variable<Held> {
  protected readonly keyCodec = this.codecOf(this.definition.mapKeyType!);
  private readonly compareEntries = (a: KeyId, b: KeyId): number =>
    compareStored(this.definition.mapKeyType!, fromKeyId(a) as Stored, fromKeyId(b) as Stored);
  // An entry is mostly read and then written, and its key need not be checked twice.
  private lastText: string | undefined;
  private lastEntry: KeyId = null;

  exists(key: KeyId): boolean {
    const entries = this.table.entries.get(key);
    if (!entries || this.definition.ttlMs === 0) return entries !== undefined;
    const now = this.store.processingTime;
    return this.table.nextExpiry > now || entries.ascending(this.compareEntries)!.lastExpiry > now;
  }

  getValue(key: KeyId, mapKey: unknown): unknown {
    const cell = this.liveCell('getValue', key, mapKey);
    return cell === undefined ? undefined : this.decode('getValue', key, valueOf(cell));
  }

  containsKey(key: KeyId, mapKey: unknown): boolean {
    return this.liveCell('containsKey', key, mapKey) !== undefined;
  }

  updateValue(key: KeyId, mapKey: unknown, value: unknown, method = 'updateValue'): void {
    const entry = this.entryOf(method, key, mapKey);
    const cell = this.withTtl(key, entry, this.encode(method, key, value));
    this.store.log.write(this.table, 'update', key, entry, cell);
  }

  removeKey(key: KeyId, mapKey: unknown): void {
    this.store.log.write(this.table, 'delete', key, this.entryOf('removeKey', key, mapKey));
  }

  override clear(key: KeyId): void {
    for (const entry of this.table.entries.get(key)?.keys() ?? []) {
      this.store.log.write(this.table, 'clear', key, entry);
    }
  }

  iterator(key: KeyId, method = 'iterator'): IterableIterator<[unknown, unknown]> {
    return this.walk(key, (mapKey, value) => [
      this.decode(method, key, mapKey, this.keyCodec),
      this.decode(method, key, value),
    ]);
  }

  peek(key: KeyId): Map<unknown, unknown> {
    return new Map(this.iterator(key, 'peekMapState'));
  }

  keys(key: KeyId): IterableIterator<unknown> {
    return this.walk(key, (mapKey) => this.decode('keys', key, mapKey, this.keyCodec));
  }

  values(key: KeyId): IterableIterator<unknown> {
    return this.walk(key, (_, value) => this.decode('values', key, value));
  }

  /** A snapshot, ascending by map key. */
  protected walk<T>(key: KeyId, read: (mapKey: Stored, value: Held) => T): IterableIterator<T> {
    const tree = this.table.entries.get(key)?.ascending(this.compareEntries);
    return this.store.reorder(
      new TreeWalk(tree, this.store.processingTime, ({ id, cell }) =>
        read(fromKeyId(id) as Stored, valueOf(cell as Cell<Held>)),
      ),
    );
  }

  protected entryOf(method: string, key: KeyId, mapKey: unknown): KeyId {
    if (typeof mapKey === 'string' && mapKey === this.lastText) return this.lastEntry;
    const entry = toKeyId(this.encode(method, key, mapKey, 'the map key', this.keyCodec));
    if (typeof mapKey === 'string') {
      this.lastText = mapKey;
      this.lastEntry = entry;
    }
    return entry;
  }

  protected liveCell(method: string, key: KeyId, mapKey: unknown): Cell<Held> | undefined {
    const entry = this.entryOf(method, key, mapKey);
    const cell = this.table.entries.get(key)?.get(entry);
    return isLive(cell, this.store.processingTime) ? cell : undefined;
  }
}
