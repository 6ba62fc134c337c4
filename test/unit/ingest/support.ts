import { Notes } from '../../../src/ingest/notes.js';
import { openRows } from '../../../src/ingest/open-rows.js';
import type { ReadingOptions } from '../../../src/ingest/options.js';
import { TimeZone } from '../../../src/ingest/time-zone.js';
import { toStructType } from '../../../src/schema/types/data-type.js';

export const lines = (...texts: string[]): string => texts.map((text) => `${text}\n`).join('');

interface Settings extends ReadingOptions {
  chunkSize?: number;
  zone?: string;
}

/** Reads a text whose key is `k`, as a page would: with nothing of Node handed in. */
export async function read(
  text: string | Uint8Array,
  ddl?: string,
  { chunkSize = 65_536, zone = 'UTC', ...options }: Settings = {},
) {
  const bytes = typeof text === 'string' ? new TextEncoder().encode(text) : text;
  const input = {
    name: 'in',
    async *read() {
      for (let at = 0; at < bytes.length; at += chunkSize) yield bytes.subarray(at, at + chunkSize);
    },
  };
  const result = { rows: [] as Record<string, unknown>[], notes: '', malformed: 0 };
  const source = await openRows(
    [input],
    {
      type: ddl === undefined ? undefined : toStructType('schema', ddl),
      keyColumns: ['k'],
      timeColumn: undefined,
    },
    {
      options,
      zone: TimeZone.named(zone)!,
      notes: new Notes((note) => (result.notes += `${note}\n`)),
      onMalformed: () => result.malformed++,
    },
  );
  for (let next; (next = await source?.peek()); source.advance()) result.rows.push(next.row);
  return result;
}

export const valuesOf = async (column: string, ...args: Parameters<typeof read>) =>
  (await read(...args)).rows.map((row) => row[column]);
