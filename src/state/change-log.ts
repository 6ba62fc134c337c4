import type { KeyId } from '../schema/keys.js';
import type { Cell, Table } from './table.js';

/** Why a cell changed. `expire` is a TTL running out, or a timer that fired. */
export type Cause = 'update' | 'append' | 'delete' | 'expire';

/** One write. It is both the undo record and the entry of the change log. Writes that change nothing are kept too. */
export interface Change<Value = unknown> {
  readonly table: Table<Value>;
  readonly cause: Cause;
  readonly key: KeyId;
  readonly entry: KeyId | undefined;
  readonly before: Cell<Value> | undefined;
  readonly after: Cell<Value> | undefined;
}

/** Every write goes through here, and is held until its transaction ends. */
export class ChangeLog {
  private changes: Change[] = [];

  write<Value>(
    table: Table<Value>,
    cause: Cause,
    key: KeyId,
    entry: KeyId | undefined,
    after?: Cell<Value>,
  ): void {
    this.changes.push({ table, cause, key, entry, before: table.swap(key, entry, after), after });
  }

  /** Hands over the changes so far, and starts anew. */
  take(): Change[] {
    const { changes } = this;
    this.changes = [];
    return changes;
  }

  undo(): void {
    for (const { table, key, entry, before } of this.take().reverse()) table.swap(key, entry, before);
  }
}
