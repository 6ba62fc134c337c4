import type * as fc from 'fast-check';
import { checkWholeNumber } from '../../support/arguments.js';
import { isObject } from '../../support/value-kinds.js';
import type { ArbitraryValueOptions } from './values.js';

/** What generated streams look like. `nulls` and `extremes` are off by default here, since few jobs are meant to take them. */
export interface ArbitraryStreamOptions<Input = unknown> extends ArbitraryValueOptions {
  /**
   * The only values that a column takes, as a list or a fast-check arbitrary: `{ status: ['NEW', 'PAID'] }`. It holds
   * for each source that has the column, and for a field of that name in a JSON message. Other columns are generated.
   */
  values?: Record<string, readonly unknown[] | fc.Arbitrary<unknown>>;
  /**
   * Sample rows to vary. Text keeps to the samples' own, and to words that the job compares the column with. Numbers and
   * event times change, also inside a column of JSON text. With several sources, give a list for each by its name.
   */
  examples?: readonly (Partial<Input> | Record<string, unknown>)[] | Record<string, readonly object[]>;
  /**
   * Makes one row, for columns that depend on each other. Its values are never changed or repeated, but key and
   * event-time columns that it leaves out are filled in. With several sources, give one for each by its name.
   */
  row?: fc.Arbitrary<Partial<Input> | Record<string, unknown>> | Record<string, fc.Arbitrary<object>>;
  /** How many different keys a stream has at most: 3 by default, so that they collide. */
  maxKeys?: number;
  /** How many batches a stream has at most. Without it, random streams have up to 8, and `checkJob` also tries longer ones. */
  maxBatches?: number;
  /** How many rows a batch has at most. Without it, random streams have up to 4, and `checkJob` also tries more. */
  maxRowsPerBatch?: number;
}

export const STREAM_OPTIONS = [
  'values',
  'examples',
  'row',
  'nulls',
  'extremes',
  'maxKeys',
  'maxBatches',
  'maxRowsPerBatch',
];

export interface Limits {
  readonly maxKeys: number;
  readonly maxBatches: number | undefined;
  readonly maxRowsPerBatch: number | undefined;
}

export function limitsOf({ maxKeys = 3, maxBatches, maxRowsPerBatch }: ArbitraryStreamOptions): Limits {
  const limits = { maxKeys, maxBatches, maxRowsPerBatch };
  for (const [name, limit] of Object.entries(limits))
    if (limit !== undefined) checkWholeNumber(name, limit, 1);
  return limits;
}

export const isArbitrary = (value: unknown): value is fc.Arbitrary<unknown> =>
  isObject(value) && typeof value.generate === 'function';
