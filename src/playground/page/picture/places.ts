// The picture counts the engine's batches, which include those without data. The table counts only its own.
import type { RowPlace as MarkPlace } from '../../../inspect/picture/model.js';
import type { Run } from '../../protocol.js';
import type { Target } from '../../table/edits.js';
import type { RowPlace } from '../../table/table.js';

const indexesOfSource = ({ table, sources }: Run, batch: number, source: string): number[] =>
  table.batches[batch]!.rows.flatMap((row, index) =>
    sources.length === 1 || row.source === source ? index : [],
  );

/** The engine's id of each of the table's batches that has run. */
export function batchIds({ batches }: Run): number[] {
  return batches.flatMap(({ cause, id }) => (cause === 'table' ? id : []));
}

export function placeInTable(run: Run, mark: MarkPlace): RowPlace | undefined {
  const batch = batchIds(run).indexOf(mark.batch);
  const index = batch < 0 ? undefined : indexesOfSource(run, batch, mark.source)[mark.index];
  return index === undefined ? undefined : { batch, index };
}

export function placeInPicture(run: Run, { batch, index }: RowPlace): MarkPlace | undefined {
  const [id, row] = [batchIds(run)[batch], run.table.batches[batch]?.rows[index]];
  if (id === undefined || !row) return undefined;
  const source = run.sources.length === 1 ? run.sources[0]!.name : row.source;
  return { source, batch: id, index: indexesOfSource(run, batch, source).indexOf(index) };
}

/** A row that is dropped on a no-data batch, or past the last, gets a batch of its own there. */
export function targetOf({ batches, table }: Run, id: number): Target {
  const view = batches.find((each) => each.id === id);
  if (!view) return { batch: table.batches.length, isNew: true };
  return { batch: view.tableBatch, isNew: view.cause !== 'table', processingTime: view.processingTime };
}

/** Why rows were dropped, by `batch index` of the table. */
export function fatesOf(run: Run): Map<string, string> {
  const marks = run.picture.panels.flatMap(({ lines }) => lines.flatMap((line) => line.marks));
  return new Map(
    marks.flatMap(({ fate, place }) => {
      const found = fate && place && placeInTable(run, place);
      return found ? [[`${found.batch} ${found.index}`, fate]] : [];
    }),
  );
}
