import type { KeyId } from '../../schema/keys/keys.js';
import type { Portable } from '../../schema/keys/portable.js';
import { asStruct, type StateEncoding } from '../../state/evolution/schema-change.js';
import { QueryState } from '../../state/query-state.js';
import { StateStore, type VariableOfKind } from '../../state/state-store.js';
import type { ChangeLog } from '../../state/storage/change-log.js';
import { Timers } from '../../state/storage/timers.js';
import type { Definition, VariableKind } from '../../state/variables/variable.js';
import type { Remote } from './link.js';
import { RemoteList, RemoteMap, RemoteValue } from './remote-variables.js';

const CLASSES = { ValueState: RemoteValue, ListState: RemoteList, MapState: RemoteMap };

/** Stands in for the tester's store for one partition of one batch. It keeps nothing: Spark's handle does. */
export class RemoteStore extends StateStore {
  override readonly timers: Timers;

  constructor(
    encoding: StateEncoding,
    private readonly remote: Remote,
  ) {
    super(new QueryState(1, encoding));
    this.timers = new RemoteTimers(this.query.log, remote);
  }

  override declare<Kind extends VariableKind>(definition: Definition & { kind: Kind }): VariableOfKind[Kind] {
    const { name, kind, valueType, mapKeyType, ttlMs } = definition;
    const [value, key] = [valueType, mapKeyType].map((type) => type && asStruct(type).jsonValue());
    const variable = new CLASSES[kind](definition, this.query, this.remote);
    this.remote.write(null, 'declare', name, kind, value, key ?? null, ttlMs);
    return variable as unknown as VariableOfKind[Kind];
  }

  override drop(name: string): void {
    this.remote.write(null, 'drop', name);
  }
}

class RemoteTimers extends Timers {
  constructor(
    log: ChangeLog,
    private readonly remote: Remote,
  ) {
    super(log);
  }

  override register(_key: KeyId, _keyAsGiven: Portable, expiry: number): void {
    this.remote.write(null, 'register_timer', expiry);
  }

  override delete(_key: KeyId, expiry: number): void {
    this.remote.write(null, 'delete_timer', expiry);
  }

  override removeFired(): void {
    // Spark does that itself.
  }

  override walk(): IterableIterator<number> {
    return (this.remote.read(null, 'list_timers') as number[]).sort((a, b) => a - b).values();
  }
}
