import { sortByKey, type KeyId } from '../../schema/keys/keys.js';
import type { Portable } from '../../schema/keys/portable.js';
import type { Change, ChangeLog } from './change-log.js';
import { TreeWalk } from './sorted-tree.js';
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

  /** A snapshot of a key's expiries, ascending. */
  walk(key: KeyId): IterableIterator<number> {
    return walkTimers(this.table, key);
  }

  list(key: KeyId): number[] {
    return [...this.walk(key)];
  }

  /** In firing order. */
  dueAt(time: number): Timer[] {
    return inFiringOrder(this.table.dueAt(time));
  }

  /** The same for one partition, from what was due at the start of the batch and what it has changed since. */
  dueAfter(dueBefore: readonly Timer[], changes: readonly Change[], time: number): Timer[] {
    if (this.table.size === 0) return [];
    const registered = changes.flatMap(({ table, after }) =>
      table === this.table && after ? [after as Timer] : [],
    );
    const isDue = (timer: Timer): boolean =>
      timer.expiry <= time && this.table.entries.get(timer.key)?.get(timer.expiry) === timer;
    return inFiringOrder([...dueBefore, ...registered].filter(isDue));
  }
}

/** By expiry, then by key. */
function inFiringOrder(timers: Timer[]): Timer[] {
  return sortByKey(timers, (timer) => timer.key).sort((a, b) => a.expiry - b.expiry);
}

const byExpiry = (a: KeyId, b: KeyId): number => (a as number) - (b as number);

export function walkTimers(table: Table<unknown>, key: KeyId): IterableIterator<number> {
  return new TreeWalk(table.entries.get(key)?.ascending(byExpiry), -Infinity, ({ expiry }) => expiry);
}
