import type { JobSpec } from '../../job/job.js';
import type { StructType } from '../../schema/types/data-type.js';
import type { InputTracker } from '../checkpoint/input-tracker.js';
import type { Note } from '../../ingest/notes.js';
import type { RunOptions } from '../options.js';
import { amount } from '../output/summary.js';
import type { TimeZone } from '../../ingest/time-zone.js';
import { CellContext } from '../../ingest/cells/cell-context.js';
import { inferType } from '../../ingest/infer-type.js';
import { openRecords, type Records } from '../../ingest/records/open-records.js';
import { RowReader } from '../../ingest/row-reader.js';
import type { ByteSource } from './byte-source.js';
import { loadDecoder } from './encodings.js';

export interface RowSettings {
  readonly spec: JobSpec;
  readonly options: RunOptions;
  readonly zone: TimeZone;
  readonly note: Note;
  /** With a checkpoint that has seen rows. */
  readonly resume?: { readonly tracker: InputTracker; readonly inferredType: StructType | undefined };
}

export interface Rows {
  readonly type: StructType;
  readonly reader: RowReader;
}

/** The rows of an input that are still to be run. Undefined if it has none. */
export async function openRows(source: ByteSource, settings: RowSettings): Promise<Rows | undefined> {
  const { spec, options, zone, note, resume } = settings;
  const [timeColumn, clockColumn] = [spec.watermark?.column, options.processingTimeColumn];
  const jobColumns = [...spec.key.columns, ...(timeColumn === undefined ? [] : [timeColumn])];
  const fixedType = spec.inputType ?? usableType(resume?.inferredType, jobColumns, timeColumn, note);
  const expected = { names: fixedType?.fieldNames() ?? jobColumns, areAll: fixedType !== undefined };
  const open = (willReadAgain: boolean): Promise<Records> =>
    openRecords(source, {
      ...options,
      loadDecoder,
      expected,
      willReadAgain,
      note: willReadAgain ? () => {} : note,
    });

  await resume?.tracker.findStart(await open(true));
  const records = await open(false);
  if (!(await records.queue.peek())) return undefined;

  const type =
    fixedType ?? inferType(await records.queue.sample(), records, { names: jobColumns, timeColumn }, note);
  const notNull = type.fields.filter(({ nullable }) => !nullable).map(({ name }) => name);
  const required = [...new Set([...jobColumns, ...notNull])];
  const context = new CellContext(records, !spec.inputType, options, zone, note);
  const reader = new RowReader(records, { type, required, clockColumn }, context);
  await reader.checkColumns(note);
  if (!fixedType) note(`The job has no inputStructType, so it is inferred: ${type.toDDL()}`);
  if (!resume) return { type, reader };

  // The rows that are passed over may be the only ones to show how the file writes dates and numbers.
  await resume.tracker.skip(records, (record) => reader.observe(record));
  const { rows } = resume.tracker;
  note(
    rows > 0
      ? `The checkpoint has seen the first ${amount(rows, 'row')} of ${source.name}, so the run starts after that.`
      : `The checkpoint has not seen ${source.name}, so all its rows are run.`,
  );
  return (await records.queue.peek()) && { type, reader };
}

/** The schema of earlier runs, unless the job now groups or keeps time by a column that it does not provide. */
function usableType(
  type: StructType | undefined,
  jobColumns: readonly string[],
  timeColumn: string | undefined,
  note: Note,
): StructType | undefined {
  const fits = (column: string): boolean =>
    type!.fields.some(
      ({ name, dataType }) => name === column && (name !== timeColumn || dataType.kind === 'timestamp'),
    );
  if (!type || jobColumns.every(fits)) return type;
  note("The job's key or time column has changed since the checkpoint's schema was inferred.");
  return undefined;
}
