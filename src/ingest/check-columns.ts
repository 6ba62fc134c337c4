import { showValue } from '../support/show-value.js';
import type { AnyType, StructType } from '../schema/types/data-type.js';
import { looseName, NameIndex, someNames } from './column-names.js';
import { InputError } from './input.js';
import type { Notes } from './notes.js';
import type { ReadingOptions } from './options.js';
import type { Records } from './records/open-records.js';
import type { RawRecord } from './records/record.js';

export interface RowShape {
  /** The name of the source. */
  readonly source: string | undefined;
  readonly type: StructType;
  /** The columns without which the job cannot run. */
  readonly required: readonly string[];
  readonly clockColumn: string | undefined;
}

/** Refuses a file that lacks a required column, where a misspelling would give null in every row. */
export async function checkColumns(
  records: Records,
  shape: RowShape,
  isFirst: boolean,
  notes: Notes,
): Promise<void> {
  const { name: fileName, header, queue, fieldsOf } = records;
  const { type, clockColumn = [] } = shape;
  const required = [...new Set([shape.required, clockColumn].flat())];
  const namesOf = (record: RawRecord | undefined): readonly string[] =>
    record ? [...record.names, ...(fieldsOf?.(record).names ?? [])] : [];
  let given = header?.names ?? namesOf(await queue.peek());
  const absent = (names: readonly string[]): string[] => {
    const index = new NameIndex(given);
    return names.filter((name) => index.positionsOf(name).length === 0);
  };
  if (!header && absent(required).length > 0) given = [...new Set((await queue.sample()).flatMap(namesOf))];
  // Spark leaves nulls out of JSON, so one part of many may lack a column that the first has.
  if (absent(required).length > 0 && (header || isFirst)) {
    const ofJob = absent(shape.required);
    const [names, asker] =
      ofJob.length > 0 ? [ofJob, 'the job'] : [absent(required), '--processing-time-column'];
    throw new InputError(
      `${fileName} lacks ${someNames(names)}, which ${asker} needs. Its columns are ${someNames(given)}. ` +
        `Correct the name in the file or in ${asker}.`,
    );
  }
  const missing = someNames(absent(header ? type.fieldNames() : required));
  if (missing)
    notes.add('missing columns', missing, () => `${fileName} lacks ${missing}, so the job sees null there.`);
  if (!header) return;
  const index = new NameIndex(given);
  const used = new Set([...type.fieldNames(), clockColumn].flat().flatMap((name) => index.positionsOf(name)));
  const unused = someNames(given.filter((_, position) => !used.has(position)));
  if (unused)
    notes.add(
      'unused columns',
      unused,
      () => `${fileName} has ${unused}, which the schema lacks and the job does not see.`,
    );
}

/** Refuses a unit for a column that holds no times, since the column that was meant would get another. */
export function checkTimeUnits(
  types: readonly StructType[],
  clockColumn: string | undefined,
  { timeUnit = [] }: ReadingOptions,
): void {
  const paths = [...new Set(types.flatMap((type) => timePaths(type, ''))), clockColumn ?? []].flat();
  for (const { column } of timeUnit) {
    if (column === undefined || paths.some((path) => looseName(path) === looseName(column))) continue;
    throw new InputError(
      `--time-unit names ${showValue(column)}, which is not a column of dates or times. Those are: ${someNames(paths) || 'none'}.`,
    );
  }
}

function timePaths(type: AnyType, path: string): string[] {
  if (type.kind === 'array') return timePaths(type.elementType, path);
  if (type.kind === 'map')
    return [...timePaths(type.keyType, `${path} key`), ...timePaths(type.valueType, path)];
  if (type.kind === 'struct')
    return type.fields.flatMap(({ name, dataType }) => timePaths(dataType, path ? `${path}.${name}` : name));
  return ['date', 'timestamp', 'timestamp_ntz'].includes(type.kind) ? [path] : [];
}
