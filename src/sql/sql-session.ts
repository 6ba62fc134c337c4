import type { FrameLike } from '../schema/frames/frame.js';
import type { Schema } from '../schema/types/data-type.js';
import { invalidArgument } from '../support/arguments.js';
import { TwsError } from '../support/tws-error.js';
import { Database } from './database.js';
import { messageOf } from './load-duckdb.js';
import { folded } from './names.js';
import { snapshotParameters, snapshotView, type View } from './snapshots.js';

/** SQL over output, state or any other rows, in DuckDB's dialect. It needs the package `@duckdb/node-api`. */
export class SqlSession {
  private database: Database | undefined;
  /** The views as of now, by their folded names. */
  private readonly views = new Map<string, View>();
  private readonly stored = new WeakSet<View>();
  /** Settles when every query so far has ended. */
  private idle: Promise<unknown> = Promise.resolve();
  private isClosed = false;

  /** Names a copy of some rows, or of a frame. Without a schema, the types are inferred from the values. */
  createOrReplaceTempView(name: string, rows: Iterable<object> | FrameLike, schema?: Schema): void {
    this.checkOpen('createOrReplaceTempView()');
    const view = snapshotView(name, rows, schema);
    this.views.set(folded(name), view);
  }

  /** Runs SQL over the views as they are at the call. `parameters` is an array for `?`, or an object for `$name`. */
  async sql<Row extends object = Record<string, unknown>>(
    text: string,
    parameters: readonly unknown[] | Readonly<Record<string, unknown>> = [],
  ): Promise<Row[]> {
    this.checkOpen('sql()');
    // DuckDB would take a NUL for the end, and run what comes before it.
    if (typeof text !== 'string' || text.trim() === '' || text.includes('\0'))
      throw invalidArgument('The text of sql()', 'a statement, without a NUL character', text);
    const values = snapshotParameters(parameters);
    const views = [...this.views.values()];
    const result = this.idle.then(async () => (await this.databaseWith(views)).query(text, values));
    this.idle = result.catch(() => {});
    try {
      return (await result) as Row[];
    } catch (error) {
      throw error instanceof TwsError ? error : new TwsError('SQL_ERROR', messageOf(error));
    }
  }

  /** Frees the session's memory, once the queries that have been started are done. */
  close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    this.views.clear();
    void this.idle.then(() => this.database?.close());
  }

  private async databaseWith(views: readonly View[]): Promise<Database> {
    this.database ??= await Database.open();
    for (const view of views) {
      if (this.stored.has(view)) continue;
      await this.database.store(view);
      this.stored.add(view);
    }
    return this.database;
  }

  private checkOpen(operation: string): void {
    if (this.isClosed)
      throw new TwsError(
        'SQL_SESSION_CLOSED',
        `${operation} was called after close(). Make a new SqlSession.`,
      );
  }
}
