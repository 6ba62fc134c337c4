// A run's result as sorted lines of text, which is what gets compared and shown.
import { compareKeys, fromKeyId } from '../schema/keys/keys.js';
import { toSource } from '../schema/show/to-source.js';
import type { StateEntry } from './run.js';
import type { Emission } from './trace.js';

export type Compare = 'output' | 'lastPerKey' | 'state';

export interface Result {
  readonly emissions: readonly Emission[];
  readonly state: readonly StateEntry[];
}

export type Side = readonly [title: string, lines: string[]];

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
