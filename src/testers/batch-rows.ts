import type { BatchRows } from '../engine/stages.js';
import type { BySource, Written } from '../job/query/stream-types.js';
import type { ArqueroTable } from '../schema/frames/arquero.js';
import type { ArrowTable } from '../schema/frames/arrow.js';
import { toRowArray } from '../schema/frames/frame.js';
import { listNames, showValue } from '../support/show-value.js';
import { TwsError } from '../support/tws-error.js';
import { isIterableObject, isPlainObject } from '../support/value-kinds.js';

/** Rows, or an Apache Arrow or Arquero table of them. */
export type Rows<Row> = Iterable<Row> | ArrowTable | ArqueroTable;

/** For a query whose sources have names. One that is left out has no rows. */
export type RowsBySource<Input> =
  Input extends BySource<infer Sources>
    ? { readonly [Name in keyof Sources]?: Rows<Written<Sources[Name]>> }
    : never;

export function readBatchRows(
  method: string,
  given: unknown,
  names: readonly (string | undefined)[],
): BatchRows {
  const rowsOf = (what: string, rows: unknown): readonly unknown[] =>
    toRowArray(what, rows as Iterable<unknown>);
  if (names[0] === undefined || !isPlainObject(given) || isIterableObject(given)) {
    const rows = rowsOf(`The rows of ${method}()`, given);
    if (names.length === 1 || rows.length === 0)
      return new Map<string | undefined, readonly unknown[]>().set(names[0], rows);
    throw new TwsError(
      'INVALID_ARGUMENT',
      `The query has several sources, so ${method}() takes rows by source: { ${names.map((name) => `${name}: [...]`).join(', ')} }.`,
    );
  }
  const bySource = new Map<string, readonly unknown[]>();
  for (const [name, rows = []] of Object.entries(given)) {
    if (!names.includes(name)) {
      throw new TwsError(
        'UNKNOWN_SOURCE',
        `${method}() was given rows for ${showValue(name)}, but the query's sources are ${listNames(names as string[])}.`,
      );
    }
    bySource.set(name, rowsOf(`The rows of source ${showValue(name)}`, rows));
  }
  return bySource;
}
