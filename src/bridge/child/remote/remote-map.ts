import type { Stored } from '../../../schema/codecs/codec.js';
import { compareStored } from '../../../schema/codecs/compare-stored.js';
import { fromKeyId, toKeyId, type KeyId } from '../../../schema/keys/keys.js';
import { StructType } from '../../../schema/types/data-type.js';
import { Table } from '../../../state/storage/table.js';
import { MapVariable } from '../../../state/variables/map-variable.js';
import type { Definition, Held, StoreContext } from '../../../state/variables/variable.js';
import type { Wire } from '../../wire.js';
import type { Remote } from '../link.js';
import type { KeyCache } from './read-ahead.js';
import { StateWire } from './state-wire.js';

const REMOVED = '__tws_removed';
const ENTRIES_A_GLANCE = 100;

type Fields = Record<string, Wire>;

export class RemoteMap extends MapVariable implements KeyCache {
  wasRead = false;
  private readonly keyWire = new StateWire(this.definition.mapKeyType!);
  private readonly valueWire = new StateWire(this.definition.valueType);
  /**
   * Spark's removeKey leaves an entry's expiry behind, which would later delete a new entry with that key. So under
   * a TTL an entry is emptied and marked instead, and its TTL takes it away.
   */
  private readonly marksRemovals = this.definition.ttlMs > 0;
  readonly valueStruct = this.marksRemovals ? withMark(this.valueWire.struct) : this.valueWire.struct;
  /** Undefined for an entry that is known to be absent. */
  private readonly known = new Map<KeyId, Stored | undefined>();
  private knowsAll = false;

  constructor(
    definition: Definition,
    store: StoreContext,
    private readonly remote: Remote,
  ) {
    super(definition, store, new Table(), []);
  }

  startCall(items: readonly Wire[] | undefined): void {
    this.wasRead = this.knowsAll = false;
    this.known.clear();
    if (items) this.learnAll(items);
  }

  override exists(): boolean {
    this.wasRead = true;
    const { name } = this.definition;
    if (!this.knowsAll) {
      if (!this.marksRemovals) return this.remote.read(name, 'exists') as boolean;
      const first = this.remote.readAll(name, 'entries', ENTRIES_A_GLANCE) as [Wire, Wire][];
      if (first.some(([, value]) => this.fromWire(value) !== undefined)) return true;
      this.learnAll(first.length < ENTRIES_A_GLANCE ? first : this.remote.readAll(name, 'entries', null));
    }
    for (const value of this.known.values()) if (value !== undefined) return true;
    return false;
  }

  override updateValue(key: KeyId, mapKey: unknown, value: unknown): void {
    const entry = this.entryOf('updateValue', key, mapKey);
    const stored = this.encode('updateValue', key, value);
    const fields = this.valueWire.write(stored) as Fields;
    this.writeEntry('update', entry, this.marksRemovals ? { ...fields, [REMOVED]: false } : fields);
    this.known.set(entry, stored);
  }

  override removeKey(key: KeyId, mapKey: unknown): void {
    const entry = this.entryOf('removeKey', key, mapKey);
    if (!this.marksRemovals) this.writeEntry('remove', entry);
    else if (this.load(entry) !== undefined) {
      const nulls = Object.fromEntries(this.valueStruct.fieldNames().map((name) => [name, null]));
      this.writeEntry('update', entry, { ...nulls, [REMOVED]: true });
    }
    this.known.set(entry, undefined);
  }

  override clear(): void {
    this.remote.write(this.definition.name, 'clear');
    this.learnAll([]);
  }

  protected override liveCell(method: string, key: KeyId, mapKey: unknown): Stored | undefined {
    return this.load(this.entryOf(method, key, mapKey));
  }

  protected override walk<T>(_key: KeyId, read: (mapKey: Stored, value: Held) => T): IterableIterator<T> {
    this.wasRead = true;
    if (!this.knowsAll) this.learnAll(this.remote.readAll(this.definition.name, 'entries', null));
    return [...this.known]
      .flatMap(([entry, value]) => (value === undefined ? [] : { mapKey: fromKeyId(entry) as Stored, value }))
      .sort((a, b) => compareStored(this.definition.mapKeyType!, a.mapKey, b.mapKey))
      .map(({ mapKey, value }) => read(mapKey, value))
      .values();
  }

  private load(entry: KeyId): Stored | undefined {
    this.wasRead = true;
    if (!this.knowsAll && !this.known.has(entry))
      this.known.set(entry, this.fromWire(this.remote.read(this.definition.name, 'get', this.toWire(entry))));
    return this.known.get(entry);
  }

  private learnAll(entries: readonly Wire[]): void {
    this.known.clear();
    for (const [mapKey, value] of entries as [Wire, Wire][])
      this.known.set(toKeyId(this.keyWire.read(mapKey)), this.fromWire(value));
    this.knowsAll = true;
  }

  private writeEntry(method: string, entry: KeyId, ...value: Wire[]): void {
    this.remote.write(this.definition.name, method, this.toWire(entry), ...value);
  }

  private fromWire(value: Wire): Stored | undefined {
    return this.marksRemovals && (value as Fields | null)?.[REMOVED] ? undefined : this.valueWire.read(value);
  }

  /** By way of its id, since Spark compares bytes and would tell -0 from 0. */
  private toWire(entry: KeyId): Wire {
    return this.keyWire.write(fromKeyId(entry) as Stored);
  }
}

/** With every field nullable, so that an entry can be emptied. */
function withMark({ fields }: StructType): StructType {
  return fields
    .reduce((struct, { name, dataType }) => struct.add(name, dataType), new StructType())
    .add(REMOVED, 'boolean');
}
