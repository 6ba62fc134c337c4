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
  constructor(private readonly history: { readonly open: { changes: Change[] } }) {}

  write<Value>(
    table: Table<Value>,
    cause: Cause,
    key: KeyId,
    entry: KeyId | undefined,
    after?: Cell<Value>,
  ): void {
    const before = table.swap(key, entry, after);
    const { open } = this.history;
    open.changes = appended(open.changes, { table, cause, key, entry, before, after });
  }

  /** Keeps the writes so far, but leaves no trace of them. */
  forget(): void {
    this.history.open.changes = NONE;
  }

  get length(): number {
    return this.history.open.changes.length;
  }

  since(mark: number): Change[] {
    return this.history.open.changes.slice(mark);
  }

  /** For the changes of batches that are taken back. */
  putBack(earlier: readonly Change[]): void {
    if (earlier.length > 0) this.history.open.changes = [...earlier, ...this.history.open.changes];
  }

  undoTo(mark: number): void {
    for (const { table, key, entry, before } of this.history.open.changes.splice(mark).reverse())
      table.swap(key, entry, before);
  }
}
