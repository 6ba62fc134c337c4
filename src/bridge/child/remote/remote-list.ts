import type { Stored } from '../../../schema/codecs/codec.js';
import type { KeyId } from '../../../schema/keys/keys.js';
import { Table, valueOf, type Cell } from '../../../state/storage/table.js';
import { ListVariable } from '../../../state/variables/list-variable.js';
import type { Definition, Held, StoreContext } from '../../../state/variables/variable.js';
import type { Wire } from '../../wire.js';
import { partsOf, type Remote } from '../link.js';
import type { KeyCache } from './read-ahead.js';
import { StateWire } from './state-wire.js';

export class RemoteList extends ListVariable implements KeyCache {
  wasRead = false;
  private readonly wire = new StateWire(this.definition.valueType);
  readonly valueStruct = this.wire.struct;
  private known: Stored[] | undefined;

  constructor(
    definition: Definition,
    store: StoreContext,
    private readonly remote: Remote,
  ) {
    super(definition, store, new Table(), []);
  }

  startCall(items: readonly Wire[] | undefined): void {
    this.wasRead = false;
    this.known = items && this.fromWires(items);
  }

  override exists(): boolean {
    this.wasRead = true;
    return this.known ? this.known.length > 0 : (this.remote.read(this.definition.name, 'exists') as boolean);
  }

  override get(key: KeyId): IterableIterator<unknown> {
    this.wasRead = true;
    this.known ??= this.fromWires(this.remote.readAll(this.definition.name, 'get'));
    return this.known.map((element) => this.decode('get', key, element)).values();
  }

  override put(key: KeyId, values: unknown): void {
    const elements = this.encodeAll('put', key, values);
    this.known = [];
    this.send('put', elements);
  }

  override appendValue(key: KeyId, value: unknown): void {
    this.send('append', [this.encode('appendValue', key, value)]);
  }

  override appendList(key: KeyId, values: unknown): void {
    this.send('append', this.encodeAll('appendList', key, values));
  }

  override clear(): void {
    this.remote.write(this.definition.name, 'clear');
    this.known = [];
  }

  private fromWires(wires: readonly Wire[]): Stored[] {
    return wires.map((element) => this.wire.read(element)!);
  }

  private send(method: 'put' | 'append', elements: Cell<Held>[]): void {
    partsOf(elements.map(valueOf) as Stored[]).forEach((part, index) => {
      const wires = part.map((element) => this.wire.write(element));
      this.remote.write(this.definition.name, index === 0 ? method : 'append', wires);
      this.known?.push(...part);
    });
  }
}
