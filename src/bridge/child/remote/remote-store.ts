import { asStruct, type StateEncoding } from '../../../state/evolution/schema-change.js';
import { QueryState } from '../../../state/query-state.js';
import { StateStore, type VariableOfKind } from '../../../state/state-store.js';
import type { Timers } from '../../../state/storage/timers.js';
import type { Definition, VariableKind } from '../../../state/variables/variable.js';
import type { Remote } from '../link.js';
import type { ReadAhead } from './read-ahead.js';
import { RemoteList } from './remote-list.js';
import { RemoteMap } from './remote-map.js';
import { RemoteTimers } from './remote-timers.js';
import { RemoteValue } from './remote-value.js';

const CLASSES = { ValueState: RemoteValue, ListState: RemoteList, MapState: RemoteMap };

/** Stands in for the tester's store in one task. Its variables have the tester's checks and order, and their data in Spark. */
export class RemoteStore extends StateStore {
  override readonly timers: Timers;

  constructor(
    encoding: StateEncoding,
    private readonly remote: Remote,
    private readonly readAhead: ReadAhead,
  ) {
    super(new QueryState(1, encoding));
    this.timers = readAhead.add(null, new RemoteTimers(this.query.log, remote));
  }

  override declare<Kind extends VariableKind>(definition: Definition & { kind: Kind }): VariableOfKind[Kind] {
    const { name, kind, mapKeyType, ttlMs } = definition;
    const variable = this.readAhead.add(name, new CLASSES[kind](definition, this.query, this.remote));
    const keyStruct = mapKeyType ? asStruct(mapKeyType).jsonValue() : null;
    this.remote.write(null, 'declare', name, kind, variable.valueStruct.jsonValue(), keyStruct, ttlMs);
    return variable as unknown as VariableOfKind[Kind];
  }

  override drop(name: string): void {
    this.remote.write(null, 'drop', name);
  }
}
