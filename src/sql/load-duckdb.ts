import type * as Api from '@duckdb/node-api';
import { TwsError } from '../support/tws-error.js';
import { isObject } from '../support/value-kinds.js';

export type DuckDb = typeof Api;

/** It is an optional peer, so nothing imports it until a query runs. */
export async function loadDuckDb(): Promise<DuckDb> {
  try {
    return await import('@duckdb/node-api');
  } catch (error) {
    throw new TwsError(
      'DUCKDB_NOT_INSTALLED',
      'SQL needs DuckDB, which could not be loaded. Install it with: npm install --save-dev @duckdb/node-api\n' +
        messageOf(error).split('\n')[0],
    );
  }
}

/** Under Jest, what a native module throws is no `instanceof Error`. */
export function messageOf(error: unknown): string {
  return String(isObject(error) ? error.message : error);
}
