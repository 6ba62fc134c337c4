// The saved form of a query. docs/guides/upgrading-state.md describes it.
// A change here needs a new version and a migration.
import type { TimeMode } from '../../job/modes.js';
import type { Portable } from '../../schema/keys/portable.js';
import type { TypeJson } from '../../schema/types/type-json.js';
import type { StateEncoding } from '../../state/evolution/schema-change.js';
import type { VariableKind } from '../../state/variables/variable.js';

export const FORMAT = 'tws-tester checkpoint';
export const VERSION = 2;

/** All that a query needs to restart, as plain JSON. Treat the fields that are not listed here as opaque. */
export interface Checkpoint {
  readonly format: string;
  /** The version of the format. */
  readonly version: number;
  /** A digest of all the rest, so an edited checkpoint no longer matches it. */
  readonly id: string;
  /** The checkpoint that the tester last gave or was started from, or null. */
  readonly parentId: string | null;
  /** The last batch that it includes, or -1. */
  readonly batchId: number;
}

export interface Contents {
  readonly batchId: number;
  readonly stateEncoding: StateEncoding;
  readonly partitions: number;
  readonly processingTime: number;
  readonly watermark: number;
  readonly lateWatermark: number;
  readonly sourceCount: number;
  /** By id. */
  readonly operators: readonly SavedOperator[];
}

export interface SavedOperator {
  readonly name: string;
  readonly timeMode: TimeMode;
  /** Those that a restart has to keep. */
  readonly options: Readonly<Record<string, string>>;
  /** The type is null if the job has no input schema. */
  readonly keyColumns: readonly { readonly name: string; readonly type: TypeJson | null }[];
  /** The columns that an empty frame has. */
  readonly inputColumns: readonly string[];
  readonly variables: readonly SavedVariable[];
  readonly timers: readonly { readonly key: Portable; readonly expiries: readonly number[] }[];
}

export interface SavedVariable {
  readonly name: string;
  readonly kind: VariableKind;
  readonly ttlMs: number;
  readonly isDropped: boolean;
  readonly mapKeyType: TypeJson | null;
  /** Oldest first. The last is the current one. */
  readonly valueTypes: readonly TypeJson[];
  readonly rows: readonly { readonly key: Portable; readonly items: readonly SavedItem[] }[];
}

/** A value, a list element or a map entry. */
export interface SavedItem {
  readonly mapKey?: Portable;
  readonly value: Portable;
  /** The index of the type that it was written under, unless that is the current one. */
  readonly valueType?: number;
  readonly expiry?: number;
}
