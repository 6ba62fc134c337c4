import type { MicroBatches } from '../engine/micro-batches.js';
import type { Operator } from '../engine/operators/operator.js';
import type { TimeMode } from '../job/modes.js';
import type { KeyId } from '../schema/keys/keys.js';
import type { BatchRecord } from '../state/history/history.js';
import type { QueryState } from '../state/query-state.js';
import type { StateStore, Variables } from '../state/state-store.js';

export interface KeyView {
  idOf(key: unknown): KeyId;
  /** The key as the state reader shows it. */
  structOf(id: KeyId): Record<string, unknown>;
  partitionOf(id: KeyId): number;
  sort<T>(items: Iterable<T>, idOf: (item: T) => KeyId): T[];
}

/** One holder of state: an operator of a query, or the processor of a `TwsTester`. */
export interface Inspected {
  readonly store: StateStore;
  readonly timeMode: TimeMode;
  readonly declared: readonly string[];
  readonly keys: KeyView;
  watermark(): number;
  /** The `eventTimeExtractor` of a `TwsTester` in event time. */
  readonly eventTimeOf?: (row: never) => unknown;
  /** Both undefined for `TwsTester`. */
  readonly operator?: Operator;
  readonly batches?: MicroBatches;
}

/** A tester, as the code that looks into it sees it. */
export interface InspectedQuery {
  readonly state: QueryState;
  /** In the order in which they run. */
  readonly holders: readonly Inspected[];
  watermark(): number;
  readonly batches?: MicroBatches;
}

export function inspectOperator(operator: Operator, batches: MicroBatches): Inspected {
  const { store, timeMode, declared, grouping } = operator;
  return {
    store,
    timeMode,
    declared,
    keys: grouping,
    watermark: () => operator.watermark,
    operator,
    batches,
  };
}

/** How to tell an operator from the others of its query. Undefined if there are none. */
export function operatorOf({
  store,
  operator,
  batches,
}: Inspected): { id: number; method: string } | undefined {
  return batches && batches.operators.length > 1
    ? { id: store.operatorId, method: operator!.node.method }
    : undefined;
}

export function labelOf(holder: Inspected): string | undefined {
  const operator = operatorOf(holder);
  return operator && `operator ${operator.id} (${operator.method})`;
}

export function variablesIn(record: BatchRecord, { store }: Inspected): Variables {
  return record.variables[store.operatorId]!;
}
