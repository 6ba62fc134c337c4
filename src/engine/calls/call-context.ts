import type { TimeMode } from '../../job/modes.js';
import type { QueryInfo } from '../../job/processors/handle.js';
import type { QueryState } from '../../state/query-state.js';
import type { StateStore } from '../../state/state-store.js';
import type { Framing } from '../io/framing.js';
import type { OutputReader } from '../io/output-reader.js';

/** What all calls into the user's code share, within one operator. */
export interface CallContext {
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
export function queryInfo(query: QueryState, origin = '1'.padStart(32, '0')): QueryInfo {
  const getRunId = (): string => origin.replace(/^(.{8})(.{4}).(.{3}).(.{3})/, '$1-$2-4$3-8$4-');
  return { getQueryId: () => QUERY_ID, getRunId, getBatchId: () => query.nextBatchId };
}
