import type { Stored } from '../../../schema/codecs/codec.js';
import type { KeyId } from '../../../schema/keys/keys.js';
import { Table } from '../../../state/storage/table.js';
import { ValueVariable } from '../../../state/variables/value-variable.js';
import type { Definition, StoreContext } from '../../../state/variables/variable.js';
import type { Wire } from '../../wire.js';
import type { Remote } from '../link.js';
import type { KeyCache } from './read-ahead.js';
import { StateWire } from './state-wire.js';

export class RemoteValue extends ValueVariable implements KeyCache {
  wasRead = false;
  private readonly wire = new StateWire(this.definition.valueType);
  readonly valueStruct = this.wire.struct;
  private known: { stored: Stored | undefined } | undefined;

  constructor(
    definition: Definition,
    store: StoreContext,
    private readonly remote: Remote,
  ) {
    super(definition, store, new Table(), []);
  }

  startCall(items: readonly Wire[] | undefined): void {
    this.wasRead = false;
    this.known = items && { stored: this.wire.read(items[0] ?? null) };
  }

  override exists(): boolean {
    return this.load() !== undefined;
  }

  override get(key: KeyId): unknown {
    const stored = this.load();
    return stored === undefined ? undefined : this.decode('get', key, stored);
  }

  override update(key: KeyId, value: unknown): void {
    const stored = this.encode('update', key, value);
    this.remote.write(this.definition.name, 'update', this.wire.write(stored));
    this.known = { stored };
  }

  override clear(): void {
    this.remote.write(this.definition.name, 'clear');
    this.known = { stored: undefined };
  }

  private load(): Stored | undefined {
    this.wasRead = true;
    this.known ??= { stored: this.wire.read(this.remote.read(this.definition.name, 'get')) };
    return this.known.stored;
  }
}
