import { TwsError } from '../errors/tws-error.js';
import type { QueryInfo } from '../processor/handle.js';
import type { TimeMode } from '../processor/modes.js';
import type { KeyId } from '../schema/keys.js';
import type { Portable } from '../schema/portable.js';
import type { StateStore } from '../state/state-store.js';

/** What all the processors of a query share. */
export interface Query {
  readonly store: StateStore;
  readonly timeMode: TimeMode;
  readonly info: QueryInfo;
}

/** Where the user's code is. `idle` is outside all of its callbacks. */
export type Phase =
  'init' | 'handleInitialState' | 'handleInputRows' | 'handleExpiredTimer' | 'close' | 'idle';

/** The phase and key of one processor, which decide what its handle and state objects allow. */
export class Scope {
  phase: Phase = 'idle';
  /** Set only while a handler runs. */
  key: KeyId | undefined;
  keyAsGiven: Portable = null;

  constructor(readonly query: Query) {}

  requireKey(method: string, stateName?: string): KeyId {
    if (this.key !== undefined) return this.key;
    throw this.wrongPhase(
      stateName === undefined ? method : `${stateName}.${method}`,
      'There is no current key there. Call it in handleInputRows, handleExpiredTimer or handleInitialState' +
        (this.phase === 'idle' ? "; in a test, use the tester's peek and update methods." : '.'),
    );
  }

  requireInit(method: string): void {
    if (this.phase !== 'init') throw this.wrongPhase(method, 'Call it in init.');
  }

  private wrongPhase(operation: string, remedy: string): TwsError {
    const place = this.phase === 'idle' ? "outside the processor's callbacks" : `in ${this.phase}`;
    return new TwsError(
      'STATEFUL_PROCESSOR_CANNOT_PERFORM_OPERATION_WITH_INVALID_HANDLE_STATE',
      `${operation}() cannot be called ${place}. ${remedy}`,
    );
  }
}
