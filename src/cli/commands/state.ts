import { contentsOf } from '../../engine/checkpoint/migrate.js';
import { Notes } from '../../ingest/notes.js';
import { readRun } from '../checkpoint/read-run.js';
import { usageError } from '../command-error.js';
import type { Io } from '../io.js';
import type { StateOptions } from '../options.js';
import { createPrinter } from '../output/printers.js';
import { Status } from '../output/status.js';
import { writeData } from '../output/write-data.js';
import { stateText } from '../state/state-text.js';
import { zoneOfFlag } from '../zone-flag.js';

export async function showState(
  path: string,
  { timeZone, sql, format }: StateOptions,
  io: Io,
): Promise<void> {
  if (format !== undefined && sql === undefined)
    throw usageError('--format is for the rows of --sql. Add --sql, or leave it out.');
  const zone = zoneOfFlag(timeZone);
  const { checkpoint, inputs } = readRun(path);
  const contents = contentsOf(checkpoint);
  if (sql === undefined) {
    for (const text of stateText(contents, inputs, zone)) await writeData(io.stdout, text);
    return;
  }
  const { runSql } = await import('../state/run-sql.js');
  const { note } = new Status(io.stderr);
  const rows = await runSql(contents, sql, note);
  if (rows.length === 0) return note('The result has no rows.');
  await writeData(io.stdout, createPrinter(format ?? 'table', undefined, zone, new Notes(note)).batch(rows));
}
