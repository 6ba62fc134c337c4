import { toStructType, type Schema } from '../schema/types/data-type.js';
import { checkWholeNumber } from '../support/arguments.js';
import { toInitialPairs } from './initial-state.js';
import type { KeySpec } from './key-spec.js';
import { toOutputMode } from './modes.js';
import type { CallingNodeOf, PlanNode } from './plan.js';
import { shapeAfter } from './query/shape.js';

export const DEFAULT_MAX_RECORDS = 10_000;

export interface CallingOptions {
  readonly outputStructType?: Schema;
  readonly outputMode?: unknown;
  readonly initialState?: Iterable<unknown>;
  readonly maxRecordsPerBatch?: number;
}

/** What processors and group functions have in common. */
export function readCallingOptions(
  method: string,
  input: PlanNode,
  key: KeySpec,
  { outputStructType, outputMode, initialState, maxRecordsPerBatch }: CallingOptions,
): Omit<CallingNodeOf<never>, 'kind' | 'timeMode'> {
  const type =
    outputStructType === undefined ? undefined : toStructType('outputStructType', outputStructType);
  return {
    method,
    inputs: [input],
    shape: shapeAfter(method, input.shape, type, []),
    keptColumns: [],
    readColumns: 'all',
    key,
    outputMode: toOutputMode(outputMode),
    initialState: toInitialPairs(initialState),
    maxRecordsPerBatch: checkWholeNumber('maxRecordsPerBatch', maxRecordsPerBatch ?? DEFAULT_MAX_RECORDS, 1),
  };
}
