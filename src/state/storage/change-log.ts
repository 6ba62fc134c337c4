import type { KeyId } from '../../schema/keys/keys.js';
import { appended, NONE } from '../../support/appended.js';
import type { Cell, Table } from './table.js';

/** Why a cell changed. `expire` is a TTL running out, or a timer that fired. `clear` empties a whole map. `initial` is a group function's initial state. */
export type Cause = 'initial' | 'update' | 'append' | 'delete' | 'clear' | 'expire';

/** One write. It is both the undo record and the entry of the change log. Writes that change nothing are kept too. */
export interface Change<Value = unknown> {
  readonly table: Table<Value>;
  readonly cause: Cause;
  readonly key: KeyId;
  readonly entry: KeyId | undefined;
  readonly before: Cell<Value> | undefined;
  readonly after: Cell<Value> | undefined;
}

/** Every write goes through here, and is held until its batch ends. */
export class ChangeLog {
  private changes: Change[] = NONE;

  write<Value>(
    table: Table<Value>,
    cause: Cause,
    key: KeyId,
    entry: KeyId | undefined,
    after?: Cell<Value>,
  ): void {
    const before = table.swap(key, entry, after);
    this.changes = appended(this.changes, { table, cause, key, entry, before, after });
  }

  /** Hands over the changes so far, and starts anew. */
  take(): Change[] {
    const { changes } = this;
    this.changes = NONE;
    return changes;
  }

  get length(): number {
    return this.changes.length;
  }

  since(mark: number): Change[] {
    return this.changes.slice(mark);
  }

  /** The reverse of `take`. */
  putBack(earlier: readonly Change[]): void {
    if (earlier.length > 0) this.changes = [...earlier, ...this.changes];
  }

  undoTo(mark: number): void {
    for (const { table, key, entry, before } of this.changes.splice(mark).reverse())
      table.swap(key, entry, before);
  }
}
