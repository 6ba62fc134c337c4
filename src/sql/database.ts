import type { DuckDBConnection, DuckDBInstance, DuckDBResult } from '@duckdb/node-api';
import type { Stored } from '../schema/codecs/codec.js';
import { rowsOf } from '../schema/frames/frame.js';
import { showValue } from '../support/show-value.js';
import { TwsError } from '../support/tws-error.js';
import { exactValues } from './exact-values.js';
import { loadDuckDb, type DuckDb } from './load-duckdb.js';
import { quoted } from './names.js';
import { readerFor } from './readers.js';
import type { Parameter, View } from './snapshots.js';
import { fieldWriters, writerFor } from './writers.js';

const SETTINGS = {
  autoinstall_known_extensions: 'false',
  autoload_known_extensions: 'false',
  // No files and no network, so no INSTALL or LOAD either. SQL cannot turn this back on.
  enable_external_access: 'false',
  // With more, the order of unsorted rows and the last digits of a sum change from run to run.
  threads: '1',
};

// Left alone, DuckDB takes the machine's zone and calendar.
const SAME_ON_ANY_MACHINE = "SET TimeZone = 'UTC'; SET Calendar = 'gregorian'";

// The most that one of DuckDB's chunks holds.
const CHUNK_ROWS = 2048;

/** One DuckDB in memory. Its calls must not overlap. */
export class Database {
  private constructor(
    private readonly duck: DuckDb,
    private readonly instance: DuckDBInstance,
    private readonly connection: DuckDBConnection,
  ) {}

  static async open(): Promise<Database> {
    const duck = await loadDuckDb();
    // The directory comes first, since it cannot be set once external access is off. Empty, nothing spills to disk.
    const instance = await duck.DuckDBInstance.create(':memory:', { temp_directory: '', ...SETTINGS });
    const connection = await instance.connect();
    await connection.run(SAME_ON_ANY_MACHINE);
    return new Database(duck, instance, connection);
  }

  async store({ name, type, rows }: View): Promise<void> {
    const { sql, writers } = fieldWriters(this.duck, type);
    const types = writers.map((writer) => writer.type);
    await this.connection.run(`CREATE OR REPLACE TEMP TABLE ${quoted(name)} (${sql})`);
    const appender = await this.connection.createAppender(name, 'main', 'temp');
    try {
      for (let start = 0; start < rows.length; start += CHUNK_ROWS) {
        const some = rows.slice(start, start + CHUNK_ROWS);
        const chunk = this.duck.DuckDBDataChunk.create(types, some.length);
        chunk.setColumns(writers.map(({ write }, at) => some.map((row) => write(row[at] as Stored))));
        appender.appendDataChunk(chunk);
      }
    } finally {
      appender.closeSync();
    }
  }

  async query(text: string, parameters: readonly Parameter[]): Promise<Record<string, unknown>[]> {
    if (parameters.length === 0) return this.read(await this.connection.run(text));
    const statement = await this.connection.prepare(text);
    try {
      if (statement.parameterCount !== parameters.length) {
        throw new TwsError(
          'SQL_PARAMETER_MISMATCH',
          `sql(): the number of parameters is ${statement.parameterCount} in the text, but ${parameters.length} in the call.`,
        );
      }
      const names = parameters.map((_, at) => statement.parameterName(at + 1));
      for (const { place, type, value } of parameters) {
        const position = typeof place === 'number' ? place : names.indexOf(place) + 1;
        if (position === 0)
          throw new TwsError('SQL_PARAMETER_MISMATCH', `sql(): the text has no parameter $${place}.`);
        const writer = writerFor(this.duck, type);
        if (value === null) statement.bindNull(position);
        else statement.bindValue(position, writer.write(value), writer.type);
      }
      return await this.read(await statement.run());
    } finally {
      statement.destroySync();
    }
  }

  close(): void {
    this.connection.closeSync();
    this.instance.closeSync();
  }

  private async read(result: DuckDBResult): Promise<Record<string, unknown>[]> {
    const names = result.columnNames();
    const repeated = names.find((name, at) => names.indexOf(name) !== at);
    if (repeated !== undefined) {
      throw new TwsError(
        'COLUMN_ALREADY_EXISTS',
        `The result of sql() has more than one column ${showValue(repeated)}, and a row can hold only one. Name them apart with AS.`,
      );
    }
    const readers = names.map((name, at) => readerFor(this.duck, result.columnType(at), name));
    const parts: Record<string, unknown>[][] = [];
    for (const chunk of await result.fetchAllChunks()) {
      const values = readers.map((read, at) => exactValues(this.duck, chunk.getColumnVector(at)).map(read));
      parts.push(rowsOf({ names, values, length: chunk.rowCount }));
    }
    return parts.flat();
  }
}
