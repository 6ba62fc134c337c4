// A run's result as sorted lines of text, which is what gets compared and shown.
import { compareKeys, fromKeyId } from '../../schema/keys/keys.js';
import { toSource } from '../../schema/show/to-source.js';
import { isDate, isPlainObject } from '../../support/value-kinds.js';
import type { StateEntry } from './run.js';
import type { Emission } from './trace.js';

/** What two runs must agree on: all `'output'`, the last output row of each key, or the `'state'` after the last batch. */
export type Compare = 'output' | 'lastPerKey' | 'state';

export interface Result {
  readonly emissions: readonly Emission[];
  readonly state: readonly StateEntry[];
}

export type Side = readonly [title: string, lines: string[]];

/** A quick way to tell that most results agree. Those that it doubts are compared as text. */
export function isSameResult(one: Result, other: Result, compare: Compare): boolean {
  return (
    compare !== 'state' &&
    one.emissions.length === other.emissions.length &&
    one.emissions.every(({ batch, key, row }, at) => {
      const twin = other.emissions[at]!;
      return batch === twin.batch && key === twin.key && isSameFlatRow(row, twin.row);
    })
  );
}

function isSameFlatRow(one: unknown, other: unknown): boolean {
  if (!isPlainObject(one) || !isPlainObject(other)) return one === other;
  const names = Object.keys(one);
  const isSame = (a: unknown, b: unknown): boolean => a === b || (isDate(a) && isDate(b) && +a === +b);
  return (
    names.length === Object.keys(other).length &&
    names.every((name) => Object.hasOwn(other, name) && isSame(one[name], other[name]))
  );
}

export function resultLines({ emissions, state }: Result, compare: Compare): string[] {
  if (compare === 'state') return stateLines(state);
  if (compare === 'lastPerKey') {
    return lastPerKey(emissions)
      .map(({ key, row }) => `key ${toSource(fromKeyId(key))}: ${toSource(row, true)}`)
      .sort();
  }
  return emissions
    .map(({ batch, row }) => [batch, toSource(row, true)] as const)
    .sort(compareKeys)
    .map(([batch, text]) => `batch ${batch}: ${text}`);
}

export function lastPerKey(emissions: readonly Emission[]): Emission[] {
  return [...new Map(emissions.map((emission) => [emission.key, emission])).values()];
}

export function stateLines(state: readonly StateEntry[]): string[] {
  return state.map(({ name, key, value }) => `${name} of ${toSource(key)}: ${toSource(value, true)}`).sort();
}
