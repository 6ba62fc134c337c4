import type { MicroBatches } from '../engine/micro-batches.js';
import { showValue } from '../support/show-value.js';
import type { Query } from '../engine/calls/scope.js';
import { fromKeyId, type KeyId } from '../schema/keys/keys.js';

export interface KeyView {
  /** The key as the state reader shows it. */
  structOf(id: KeyId): Record<string, unknown>;
  partitionOf(id: KeyId): number;
  sort<T>(items: Iterable<T>, idOf: (item: T) => KeyId): T[];
}

/** A tester, as the code that looks into it sees it. */
export interface Inspected {
  readonly query: Query;
  readonly declared: readonly string[];
  readonly keys: KeyView;
  /** Undefined for `TwsTester`. */
  readonly batches?: MicroBatches;
}

/** Small times are a test's own numbers, and read best as they are. Those from 1973 on read best as dates. */
export function timeText(ms: number): string {
  return ms >= 1e11 && ms < 1e15 ? new Date(ms).toISOString().replace('.000', '') : String(ms);
}

export function keyText(id: KeyId): string {
  return showValue(fromKeyId(id));
}

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : plural}`;
}
