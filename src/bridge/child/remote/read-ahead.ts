import type { Wire } from '../../wire.js';
import type { Remote } from '../link.js';

/** The whole of some variables under the key of a call. Null names the timers. */
export type Ahead = readonly (readonly [name: string | null, items: readonly Wire[]])[];

/** A variable, or the timers. The clock stands still in a call and nobody else writes, so what it has seen holds. */
export interface KeyCache {
  /** Forgets the last key. `items` is all that the new key has, if the host has sent that. */
  startCall(items: readonly Wire[] | undefined): void;
  /** Whether this call has asked it for anything. */
  readonly wasRead: boolean;
}

// So that a handler which reads a variable for most keys need not ask again after each exception.
const PATIENCE = 4;

/** Has the host send, with each call, what the handler has lately been reading. Most calls then ask for nothing. */
export class ReadAhead {
  private readonly caches = new Map<string | null, KeyCache>();
  /** By handler and variable: the calls that have passed since it was read. */
  private readonly unread = new Map<string, Map<string | null, number>>();

  constructor(
    private readonly remote: Remote,
    private readonly hostSendsAhead: boolean,
  ) {}

  add<Cache extends KeyCache>(name: string | null, cache: Cache): Cache {
    this.caches.set(name, cache);
    return cache;
  }

  startCall(ahead: Ahead = []): void {
    for (const [name, cache] of this.caches) cache.startCall(ahead.find(([sent]) => sent === name)?.[1]);
  }

  endCall(handler: string): void {
    if (!this.hostSendsAhead) return;
    let unread = this.unread.get(handler);
    if (!unread) this.unread.set(handler, (unread = new Map<string | null, number>()));
    let hasChanged = false;
    for (const [name, { wasRead }] of this.caches) {
      const calls = wasRead ? 0 : (unread.get(name) ?? PATIENCE) + 1;
      const isWanted = calls < PATIENCE;
      hasChanged ||= isWanted !== unread.has(name);
      if (isWanted) unread.set(name, calls);
      else unread.delete(name);
    }
    if (hasChanged) this.remote.write(null, 'send_ahead', handler, [...unread.keys()]);
  }
}
