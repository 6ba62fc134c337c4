import { codecFor } from '../schema/codecs/codec-for.js';
import type { Stored } from '../schema/codecs/codec.js';
import { compareStored } from '../schema/codecs/compare-stored.js';
import { fromKeyId, toKeyId, type KeyId } from '../schema/keys.js';
import { expiryOf, isLive, valueOf, type Cell } from './table.js';
import { Variable } from './variable.js';

// A hint that saves exists() from searching a map with a TTL. It is checked before it is believed.
const lastToExpire = new WeakMap<object, KeyId>();

export class MapVariable extends Variable<Stored> {
  private readonly keyType = this.definition.mapKeyType!;
  private readonly keyCodec = codecFor(this.keyType);

  exists(key: KeyId): boolean {
    const entries = this.table.entries.get(key);
    if (!entries || this.definition.ttlMs === 0) return entries !== undefined;
    const now = this.store.processingTime;
    if (isLive(entries.get(lastToExpire.get(entries) ?? null), now)) return true;
    const [entry, cell] = [...entries].reduce((a, b) => (expiryOf(b[1]) > expiryOf(a[1]) ? b : a));
    lastToExpire.set(entries, entry);
    return isLive(cell, now);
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
      this.store.log.write(this.table, 'delete', key, entry);
    }
  }

  iterator(key: KeyId, method = 'iterator'): IterableIterator<[unknown, unknown]> {
    return this.walk(key, (mapKey, value) => [
      this.decode(method, key, mapKey, this.keyCodec),
      this.decode(method, key, value),
    ]);
  }

  keys(key: KeyId): IterableIterator<unknown> {
    return this.walk(key, (mapKey) => this.decode('keys', key, mapKey, this.keyCodec));
  }

  values(key: KeyId): IterableIterator<unknown> {
    return this.walk(key, (_, value) => this.decode('values', key, value));
  }

  sorted(entries: Iterable<[KeyId, Cell<Stored>]>): [mapKey: Stored, cell: Cell<Stored>][] {
    return Array.from(entries, ([entry, cell]): [Stored, Cell<Stored>] => [
      fromKeyId(entry) as Stored,
      cell,
    ]).sort(([a], [b]) => compareStored(this.keyType, a, b));
  }

  /** A snapshot, ascending by map key. */
  private walk<T>(key: KeyId, read: (mapKey: Stored, value: Stored) => T): IterableIterator<T> {
    return this.sorted(this.table.entries.get(key) ?? [])
      .filter(([, cell]) => isLive(cell, this.store.processingTime))
      .map(([mapKey, cell]) => read(mapKey, valueOf(cell)))
      .values();
  }

  private entryOf(method: string, key: KeyId, mapKey: unknown): KeyId {
    return toKeyId(this.encode(method, key, mapKey, 'the map key', this.keyCodec));
  }

  private liveCell(method: string, key: KeyId, mapKey: unknown): Cell<Stored> | undefined {
    const entry = this.entryOf(method, key, mapKey);
    const cell = this.table.entries.get(key)?.get(entry);
    return isLive(cell, this.store.processingTime) ? cell : undefined;
  }
}
