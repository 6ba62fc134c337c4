import { TwsError } from '../../support/tws-error.js';
import type { QueryInfo } from '../../job/processors/handle.js';
import type { TimeMode } from '../../job/modes.js';
import type { KeyId } from '../../schema/keys/keys.js';
import type { Portable } from '../../schema/keys/portable.js';
import type { StateStore } from '../../state/state-store.js';
import type { Framing } from '../io/framing.js';
import type { OutputReader } from '../io/output-reader.js';

/** What all the processors of a query share. */
export interface Query {
  readonly store: StateStore;
  readonly timeMode: TimeMode;
  readonly info: QueryInfo;
  readonly framing: Framing;
  readonly outputReader: OutputReader;
  /** The watermark that handlers see. */
  watermark(): number;
  /** Carries out deleteIfExists. */
  drop(name: string): void;
}

const QUERY_ID = '00000000-0000-4000-8000-000000000000';

/** The ids are fixed, so that tests repeat. `origin` is the id of the checkpoint that the run started from. */
export function queryInfo(store: StateStore, origin = '1'.padStart(32, '0')): QueryInfo {
  const getRunId = (): string => origin.replace(/^(.{8})(.{4}).(.{3}).(.{3})/, '$1-$2-4$3-8$4-');
  return { getQueryId: () => QUERY_ID, getRunId, getBatchId: () => store.nextBatchId };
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
  readonly declared = new Set<string>();
  /** Those that init deleted after declaring them. */
  private readonly deleted = new Set<string>();

  constructor(readonly query: Query) {}

  requireKey(method: string, stateName?: string): KeyId {
    if (this.key !== undefined) return this.key;
    throw this.wrongPhase(
      stateName === undefined ? method : `${stateName}.${method}`,
      'There is no current key there. Call it in handleInputRows, handleExpiredTimer or handleInitialState' +
        (this.phase === 'idle' ? "; in a test, use the tester's peek and update methods." : '.'),
    );
  }

  requireUsable(method: string, stateName: string): KeyId {
    if (this.deleted.size === 0 || !this.deleted.has(stateName)) return this.requireKey(method, stateName);
    throw new TwsError(
      'STATE_NOT_EXISTS',
      `${stateName}.${method}() cannot be called, since init deleted that variable after declaring it. Remove one of the two calls.`,
    );
  }

  markDeleted(stateName: string): void {
    if (this.declared.has(stateName)) this.deleted.add(stateName);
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
