import type { StructType } from '../schema/types/data-type.js';
import { DistinctKeys } from './cells/distinct-keys.js';
import { checkTimeUnits } from './check-columns.js';
import { inferType } from './infer-type.js';
import type { Input } from './input.js';
import type { Notes } from './notes.js';
import type { ReadingOptions } from './options.js';
import type { Malformed } from './records/record.js';
import { Rows } from './rows.js';
import { SourceFiles, type FindBookmark } from './source-files.js';
import type { LoadDecoder } from './text/decoder.js';
import type { TimeZone } from './time-zone.js';

/** What a job says about the rows of one source. */
export interface SourceSchema {
  readonly name?: string;
  /** Without one, it is inferred. */
  readonly type: StructType | undefined;
  readonly keyColumns: readonly string[];
  /** The watermark's. */
  readonly timeColumn: string | undefined;
}

export interface RowSettings {
  readonly options: ReadingOptions;
  readonly zone: TimeZone;
  readonly notes: Notes;
  /** The column that drives processing time. */
  readonly clockColumn?: string;
  readonly loadDecoder?: LoadDecoder;
  /** Called for each row that the mode `dropmalformed` skips. */
  readonly onMalformed?: () => void;
  /** What earlier runs inferred, and how far they came. */
  readonly inferredType?: StructType;
  readonly findBookmark?: FindBookmark;
}

/** The rows of a list of inputs under one schema. Undefined if there is no schema, and no record to infer one from. */
export async function openRows(
  inputs: readonly Input[],
  schema: SourceSchema,
  settings: RowSettings,
  allSources: readonly SourceSchema[] = [],
): Promise<Rows | undefined> {
  const { options, zone, notes, clockColumn, loadDecoder } = settings;
  const { keyColumns, timeColumn } = schema;
  const jobColumns = [...keyColumns, ...(timeColumn === undefined ? [] : [timeColumn])];
  const fixedType = schema.type ?? usableType(settings, jobColumns, timeColumn);
  const expected = { names: fixedType?.fieldNames() ?? jobColumns, areAll: fixedType !== undefined };
  const drop = (malformed: Malformed): void => {
    settings.onMalformed?.();
    notes.add('malformed rows', malformed.place, () => `Skipped a row: ${malformed.message.split('\n')[0]}`);
  };
  const files = new SourceFiles(
    inputs,
    { ...options, expected, notes, loadDecoder, lineColumn: lineColumnOf(schema, options) },
    settings.findBookmark,
    drop,
  );

  let type = fixedType;
  if (!type) {
    const samples = await files.sample();
    if (samples.length === 0) return undefined;
    type = inferType(samples, { names: jobColumns, keyColumns, timeColumn }, { options, zone, notes });
  }
  const notNull = type.fields.filter(({ nullable }) => !nullable).map(({ name }) => name);
  const required = [...new Set([...jobColumns, ...notNull])];
  const inferredKeys = schema.type
    ? undefined
    : new DistinctKeys(keyColumns.filter((name) => name !== timeColumn));
  const shape = { source: schema.name, type, required, clockColumn };
  checkTimeUnits([type, ...allSources.flatMap((source) => source.type ?? [])], clockColumn, options);
  const rows = new Rows(files, shape, { options, zone, notes, required, inferredKeys }, drop);
  await rows.openFile();
  if (!fixedType)
    notes.add(
      'schemas',
      inputs[0]!.name,
      () => `The job has no inputStructType, so it is inferred: ${type.toDDL()}`,
    );
  return rows;
}

/** The column that could take whole lines. One that the job groups by is no raw message, unless the user says so. */
export function lineColumnOf(
  { type, keyColumns }: SourceSchema,
  { wholeLines }: ReadingOptions,
): string | undefined {
  const [field, other] = type?.fields ?? [];
  const fits = field?.dataType.kind === 'string' && !other;
  return fits && (wholeLines ?? keyColumns.length === 0) ? field.name : undefined;
}

/** The schema of earlier runs, unless the job now groups or keeps time by a column that it does not provide. */
function usableType(
  { inferredType: type, notes }: RowSettings,
  jobColumns: readonly string[],
  timeColumn: string | undefined,
): StructType | undefined {
  const fits = (column: string): boolean =>
    type!.fields.some(
      ({ name, dataType }) => name === column && (name !== timeColumn || dataType.kind === 'timestamp'),
    );
  if (!type || jobColumns.every(fits)) return type;
  notes.add(
    'changed keys',
    '',
    () => "The job's key or time column has changed since the checkpoint's schema was inferred.",
  );
  return undefined;
}
