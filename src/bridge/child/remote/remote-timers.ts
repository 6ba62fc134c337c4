import type { KeyId } from '../../../schema/keys/keys.js';
import type { Portable } from '../../../schema/keys/portable.js';
import type { ChangeLog } from '../../../state/storage/change-log.js';
import { Timers } from '../../../state/storage/timers.js';
import type { Wire } from '../../wire.js';
import type { Remote } from '../link.js';
import type { KeyCache } from './read-ahead.js';

export class RemoteTimers extends Timers implements KeyCache {
  wasRead = false;
  private known: Set<number> | undefined;

  constructor(
    log: ChangeLog,
    private readonly remote: Remote,
  ) {
    super(log);
  }

  startCall(items: readonly Wire[] | undefined): void {
    this.wasRead = false;
    this.known = items && new Set(items as number[]);
  }

  override register(_key: KeyId, _keyAsGiven: Portable, expiry: number): void {
    this.remote.write(null, 'register_timer', expiry);
    this.known?.add(expiry);
  }

  override delete(_key: KeyId, expiry: number): void {
    this.remote.write(null, 'delete_timer', expiry);
    this.known?.delete(expiry);
  }

  override removeFired(): void {
    // Spark does that itself.
  }

  override walk(): IterableIterator<number> {
    this.wasRead = true;
    this.known ??= new Set(this.remote.readAll(null, 'list_timers') as number[]);
    return [...this.known].sort((a, b) => a - b).values();
  }
}
