import type { QueryInfo, StatefulProcessorHandle, StateOptions } from '../../job/processors/handle.js';
import type { KeyId } from '../../schema/keys/keys.js';
import type { VariableOfKind } from '../../state/state-store.js';
import type { Timers } from '../../state/storage/timers.js';
import type { VariableKind } from '../../state/variables/variable.js';
import { showValue } from '../../support/show-value.js';
import { TwsError } from '../../support/tws-error.js';
import { toEpochMs } from '../../time/time.js';
import { checkStateName, toStateType, toTtlMs } from './declarations.js';
import { KeyedListState, KeyedMapState, KeyedValueState } from './keyed-state.js';
import type { Scope } from './scope.js';

export function createHandle(scope: Scope): StatefulProcessorHandle {
  // The interface's overloads only describe what the codecs enforce.
  return new Handle(scope) as StatefulProcessorHandle;
}

class Handle implements Record<keyof StatefulProcessorHandle, unknown> {
  private readonly timers: Timers;

  constructor(private readonly scope: Scope) {
    this.timers = scope.context.store.timers;
  }

  getValueState(name: string, schema: unknown, options?: StateOptions): KeyedValueState {
    return new KeyedValueState(this.scope, this.declare('ValueState', name, options, schema));
  }

  getListState(name: string, schema: unknown, options?: StateOptions): KeyedListState {
    return new KeyedListState(this.scope, this.declare('ListState', name, options, schema));
  }

  getMapState(name: string, keySchema: unknown, valueSchema: unknown, options?: StateOptions): KeyedMapState {
    return new KeyedMapState(this.scope, this.declare('MapState', name, options, valueSchema, keySchema));
  }

  registerTimer(time: unknown): void {
    const key = this.timerKey('registerTimer');
    this.timers.register(key, this.scope.keyAsGiven, toEpochMs('The argument of registerTimer()', time));
  }

  deleteTimer(time: unknown): void {
    this.timers.delete(this.timerKey('deleteTimer'), toEpochMs('The argument of deleteTimer()', time));
  }

  listTimers(): IterableIterator<number> {
    return this.scope.context.store.query.reorder(this.timers.walk(this.timerKey('listTimers')));
  }

  deleteIfExists(name: string): void {
    this.scope.requireInit('deleteIfExists');
    checkStateName(name);
    this.scope.markDeleted(name);
    this.scope.context.drop(name);
  }

  getQueryInfo(): QueryInfo {
    return this.scope.context.info;
  }

  private declare<Kind extends VariableKind>(
    kind: Kind,
    name: string,
    options: StateOptions | undefined,
    valueSchema: unknown,
    keySchema?: unknown,
  ): VariableOfKind[Kind] {
    const { store, timeMode } = this.scope.context;
    this.scope.requireInit(`get${kind}`);
    checkStateName(name);
    if (this.scope.declared.has(name)) {
      throw new TwsError(
        'STATEFUL_PROCESSOR_DUPLICATE_STATE_VARIABLE_DEFINED',
        `The state variable ${showValue(name)} is declared twice. Give each variable its own name, whatever its kind.`,
      );
    }
    const variable = store.declare({
      name,
      kind,
      mapKeyType: kind === 'MapState' ? toStateType(name, keySchema, store.query.encoding, 'key') : undefined,
      valueType: toStateType(name, valueSchema, store.query.encoding, 'value'),
      ttlMs: toTtlMs(name, options, timeMode),
      isDropped: false,
    });
    this.scope.declared.add(name);
    return variable;
  }

  private timerKey(method: string): KeyId {
    if (this.scope.context.timeMode !== 'None') return this.scope.requireKey(method);
    throw new TwsError(
      'STATEFUL_PROCESSOR_CANNOT_PERFORM_OPERATION_WITH_INVALID_TIME_MODE',
      `${method}() cannot be called in timeMode 'None'. Set timeMode to 'ProcessingTime' or 'EventTime'.`,
    );
  }
}
