// The state objects that a processor holds: each is a variable, seen through the current key.
import type { ListState, MapState, ValueState } from '../../job/processors/state.js';
import type { KeyId } from '../../schema/keys/keys.js';
import type { ListVariable } from '../../state/variables/list-variable.js';
import type { MapVariable } from '../../state/variables/map-variable.js';
import type { AnyVariable } from '../../state/state-store.js';
import type { ValueVariable } from '../../state/variables/value-variable.js';
import type { Scope } from './scope.js';

abstract class KeyedState<Variable extends AnyVariable> {
  constructor(
    private readonly scope: Scope,
    protected readonly variable: Variable,
  ) {}

  exists(): boolean {
    return this.variable.exists(this.key('exists'));
  }

  clear(): void {
    this.variable.clear(this.key('clear'));
  }

  protected key(method: string): KeyId {
    return this.scope.keyForState ?? this.scope.requireUsable(method, this.variable.definition.name);
  }
}

export class KeyedValueState extends KeyedState<ValueVariable> implements ValueState<unknown> {
  get(): unknown {
    return this.variable.get(this.key('get'));
  }

  update(value: unknown): void {
    this.variable.update(this.key('update'), value);
  }
}

export class KeyedListState extends KeyedState<ListVariable> implements ListState<unknown> {
  get(): IterableIterator<unknown> {
    return this.variable.get(this.key('get'));
  }

  put(list: Iterable<unknown>): void {
    this.variable.put(this.key('put'), list);
  }

  appendValue(value: unknown): void {
    this.variable.appendValue(this.key('appendValue'), value);
  }

  appendList(list: Iterable<unknown>): void {
    this.variable.appendList(this.key('appendList'), list);
  }
}

export class KeyedMapState extends KeyedState<MapVariable> implements MapState<unknown, unknown> {
  getValue(mapKey: unknown): unknown {
    return this.variable.getValue(this.key('getValue'), mapKey);
  }

  containsKey(mapKey: unknown): boolean {
    return this.variable.containsKey(this.key('containsKey'), mapKey);
  }

  updateValue(mapKey: unknown, value: unknown): void {
    this.variable.updateValue(this.key('updateValue'), mapKey, value);
  }

  removeKey(mapKey: unknown): void {
    this.variable.removeKey(this.key('removeKey'), mapKey);
  }

  iterator(): IterableIterator<[unknown, unknown]> {
    return this.variable.iterator(this.key('iterator'));
  }

  keys(): IterableIterator<unknown> {
    return this.variable.keys(this.key('keys'));
  }

  values(): IterableIterator<unknown> {
    return this.variable.values(this.key('values'));
  }
}
