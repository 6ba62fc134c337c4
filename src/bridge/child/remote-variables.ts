// The three kinds of variable, with the tester's checks and order, and with their data in Spark.
import type { Stored } from '../../schema/codecs/codec.js';
import { compareStored } from '../../schema/codecs/compare-stored.js';
import type { AnyType } from '../../schema/types/data-type.js';
import { fromKeyId, type KeyId } from '../../schema/keys/keys.js';
import { ListVariable } from '../../state/variables/list-variable.js';
import { MapVariable } from '../../state/variables/map-variable.js';
import { hasMap, orderMaps } from '../../state/variables/ordered-maps.js';
import { asStruct } from '../../state/evolution/schema-change.js';
import { Table, valueOf, type Cell } from '../../state/storage/table.js';
import { ValueVariable } from '../../state/variables/value-variable.js';
import type { Definition, Held, StoreContext } from '../../state/variables/variable.js';
import { fromWire, toWire, type Wire } from '../wire.js';
import type { Remote } from './link.js';

/** Spark holds a struct, so a bare value goes into a field called value. */
export class StateWire {
  readonly struct: AnyType;
  private readonly hasMap: boolean;

  constructor(private readonly type: AnyType) {
    this.struct = asStruct(type);
    this.hasMap = hasMap(type);
  }

  write(stored: Stored): Wire {
    return toWire(this.struct, this.struct === this.type ? stored : [stored]);
  }

  /** Undefined if Spark has nothing. */
  read(wire: Wire): Stored | undefined {
    if (wire === null) return undefined;
    const fields = fromWire(this.struct, wire) as Stored[];
    const stored = this.struct === this.type ? fields : fields[0]!;
    return this.hasMap ? orderMaps(this.type, stored) : stored;
  }
}

export class RemoteValue extends ValueVariable {
  private readonly wire = new StateWire(this.definition.valueType);
  /** The clock stands still in a batch and nobody else writes, so what was last read or written still holds. */
  private known: { key: KeyId; stored: Stored | undefined } | undefined;

  constructor(
    definition: Definition,
    store: StoreContext,
    private readonly remote: Remote,
  ) {
    super(definition, store, new Table(), []);
  }

  override exists(key: KeyId): boolean {
    return this.load(key) !== undefined;
  }

  override get(key: KeyId): unknown {
    const stored = this.load(key);
    return stored === undefined ? undefined : this.decode('get', key, stored);
  }

  override update(key: KeyId, value: unknown): void {
    const stored = this.encode('update', key, value);
    this.remote.write(this.definition.name, 'update', this.wire.write(stored));
    this.known = { key, stored };
  }

  override clear(key: KeyId): void {
    this.remote.write(this.definition.name, 'clear');
    this.known = { key, stored: undefined };
  }

  private load(key: KeyId): Stored | undefined {
    if (this.known?.key !== key)
      this.known = { key, stored: this.wire.read(this.remote.read(this.definition.name, 'get')) };
    return this.known.stored;
  }
}

export class RemoteList extends ListVariable {
  private readonly wire = new StateWire(this.definition.valueType);

  constructor(
    definition: Definition,
    store: StoreContext,
    private readonly remote: Remote,
  ) {
    super(definition, store, new Table(), []);
  }

  override exists(): boolean {
    return this.remote.read(this.definition.name, 'exists') as boolean;
  }

  override get(key: KeyId): IterableIterator<unknown> {
    const elements = this.remote.read(this.definition.name, 'get') as Wire[];
    return elements.map((element) => this.decode('get', key, this.wire.read(element)!)).values();
  }

  override put(key: KeyId, values: unknown): void {
    this.send('put', this.encodeAll('put', key, values));
  }

  override appendValue(key: KeyId, value: unknown): void {
    this.send('append', [this.encode('appendValue', key, value)]);
  }

  override appendList(key: KeyId, values: unknown): void {
    this.send('append', this.encodeAll('appendList', key, values));
  }

  override clear(): void {
    this.remote.write(this.definition.name, 'clear');
  }

  private send(method: string, elements: Cell<Held>[]): void {
    const wires = elements.map((element) => this.wire.write(valueOf(element) as Stored));
    this.remote.write(this.definition.name, method, wires);
  }
}

export class RemoteMap extends MapVariable {
  private readonly keyWire = new StateWire(this.definition.mapKeyType!);
  private readonly valueWire = new StateWire(this.definition.valueType);

  constructor(
    definition: Definition,
    store: StoreContext,
    private readonly remote: Remote,
  ) {
    super(definition, store, new Table(), []);
  }

  override exists(): boolean {
    return this.remote.read(this.definition.name, 'exists') as boolean;
  }

  override updateValue(key: KeyId, mapKey: unknown, value: unknown): void {
    const entry = this.entryWire('updateValue', key, mapKey);
    const stored = this.encode('updateValue', key, value);
    this.remote.write(this.definition.name, 'update', entry, this.valueWire.write(stored));
  }

  override removeKey(key: KeyId, mapKey: unknown): void {
    this.remote.write(this.definition.name, 'remove', this.entryWire('removeKey', key, mapKey));
  }

  override clear(): void {
    this.remote.write(this.definition.name, 'clear');
  }

  protected override liveCell(method: string, key: KeyId, mapKey: unknown): Stored | undefined {
    return this.valueWire.read(
      this.remote.read(this.definition.name, 'get', this.entryWire(method, key, mapKey)),
    );
  }

  protected override walk<T>(_key: KeyId, read: (mapKey: Stored, value: Held) => T): IterableIterator<T> {
    return (this.remote.read(this.definition.name, 'entries') as [Wire, Wire][])
      .map(([mapKey, value]) => [this.keyWire.read(mapKey)!, this.valueWire.read(value)!] as const)
      .sort(([a], [b]) => compareStored(this.definition.mapKeyType!, a, b))
      .map(([mapKey, value]) => read(mapKey, value))
      .values();
  }

  /** By way of its id, since Spark compares bytes and would tell -0 from 0. */
  private entryWire(method: string, key: KeyId, mapKey: unknown): Wire {
    return this.keyWire.write(fromKeyId(this.entryOf(method, key, mapKey)) as Stored);
  }
}
