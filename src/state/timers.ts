import { sortByKey, type KeyId } from '../schema/keys.js';
import type { Portable } from '../schema/portable.js';
import type { ChangeLog } from './change-log.js';
import { Expiring, Table } from './table.js';

/** Its value is the key in the form it was given: an id forgets field order, and tells no bigint from a number. */
export type Timer = Expiring<Portable>;

/** The timers of all keys. A timer is nothing but a key and an expiry, so setting one twice sets it once. */
export class Timers {
  readonly table = new Table<Portable>();

  constructor(private readonly log: ChangeLog) {}

  register(key: KeyId, keyAsGiven: Portable, expiry: number): void {
    this.log.write(this.table, 'update', key, expiry, new Expiring(key, expiry, keyAsGiven, expiry));
  }

  delete(key: KeyId, expiry: number): void {
    this.log.write(this.table, 'delete', key, expiry);
  }

  removeFired({ key, expiry }: Timer): void {
    this.log.write(this.table, 'expire', key, expiry);
  }

  /** Ascending. */
  list(key: KeyId): number[] {
    return ((this.table.entries.get(key)?.keys() ?? []) as number[]).sort((a, b) => a - b);
  }

  /** In firing order: by expiry, then by key. */
  dueAt(time: number): Timer[] {
    return sortByKey(this.table.dueAt(time), (timer) => timer.key).sort((a, b) => a.expiry - b.expiry);
  }
}
