import { showValue } from '../../support/show-value.js';
import { Mismatch } from '../../schema/codecs/codec.js';
import { JsonNumber, type Raw } from '../records/record.js';
import { detached } from '../text/detached.js';
import type { CellReader } from './atomic-reader.js';
import { mismatch, NEEDS_DECISION } from './convention.js';

const MAX_REMEMBERED = 100_000;

/** Keeps an inferred type from making one key of two, as a double would of the versions 3.1 and 3.10. */
export class DistinctKeys {
  private readonly spellings = new Map<string, Map<unknown, string>>();

  constructor(private readonly keyColumns: readonly string[]) {}

  /** Whether this column, or field within one, is part of the key. */
  covers(path: string): boolean {
    return this.keyColumns.some((column) => path === column || path.startsWith(`${column}.`));
  }

  guard(path: string, read: CellReader): CellReader {
    const seen = this.spellings.get(path) ?? new Map<unknown, string>();
    this.spellings.set(path, seen);
    return (raw) => {
      const value = read(raw);
      const spelling = spellingOf(raw);
      if (spelling === '') return value;
      if (value === null) throw merges(spelling, 'null');
      const id = value instanceof Date ? value.getTime() : value;
      const first = seen.get(id);
      if (first === undefined && seen.size < MAX_REMEMBERED) seen.set(id, detached(spelling));
      if (first === undefined || first === spelling) return value;
      throw merges(spelling, showValue(first));
    };
  }
}

function spellingOf(raw: Raw): string {
  // In JSON, 1.0 and 1 are one number.
  if (raw instanceof JsonNumber) return raw.text.replace(/\.0+$|(\.\d*[1-9])0+$/, '$1');
  return typeof raw === 'string' ? raw.trim() : typeof raw === 'boolean' ? String(raw) : '';
}

function merges(spelling: string, other: string): Mismatch {
  return mismatch(spelling, `would be the same key as ${other}. Read the column as a string`, NEEDS_DECISION);
}
