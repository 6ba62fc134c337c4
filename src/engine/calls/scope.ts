import type { KeyId } from '../../schema/keys/keys.js';
import type { Portable } from '../../schema/keys/portable.js';
import { TwsError } from '../../support/tws-error.js';
import type { CallContext } from './call-context.js';

/** Where the user's code is. `idle` is outside all of its callbacks. */
export type Phase =
  'init' | 'handleInitialState' | 'handleInputRows' | 'handleExpiredTimer' | 'close' | 'withKey' | 'idle';

/** The phase and key of one processor, which decide what its handle and state objects allow. */
export class Scope {
  phase: Phase = 'idle';
  /** Set only while a handler runs. */
  key: KeyId | undefined;
  keyAsGiven: Portable = null;
  readonly declared = new Set<string>();
  /** Those that init deleted after declaring them. */
  private deleted: Set<string> | undefined;

  constructor(readonly context: CallContext) {}

  requireKey(method: string, stateName?: string): KeyId {
    if (this.key !== undefined) return this.key;
    throw this.wrongPhase(
      stateName === undefined ? method : `${stateName}.${method}`,
      'There is no current key there. Call it in handleInputRows, handleExpiredTimer or handleInitialState' +
        (this.phase === 'idle'
          ? "; in a test, use the tester's peek and update methods, or withKey()."
          : '.'),
    );
  }

  /** The key, where that is all there is to check before a variable is used. */
  get keyForState(): KeyId | undefined {
    return this.deleted ? undefined : this.key;
  }

  requireUsable(method: string, stateName: string): KeyId {
    if (!this.deleted?.has(stateName)) return this.requireKey(method, stateName);
    throw new TwsError(
      'STATE_NOT_EXISTS',
      `${stateName}.${method}() cannot be called, since init deleted that variable after declaring it. Remove one of the two calls.`,
    );
  }

  markDeleted(stateName: string): void {
    if (this.declared.has(stateName)) (this.deleted ??= new Set()).add(stateName);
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
