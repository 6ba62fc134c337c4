// Each gives a new table, and leaves the old one as it is for undo.
import { rowAt, type Cells, type RowPlace, type Table, type TableBatch, type TableRow } from './table.js';

function withBatch(table: Table, at: number, change: (batch: TableBatch) => Partial<TableBatch>): Table {
  const batch = table.batches[at]!;
  return { ...table, batches: table.batches.with(at, { ...batch, ...change(batch) }) };
}

export function setCells(table: Table, place: RowPlace, cells: Cells): Table {
  const row = rowAt(table, place)!;
  return setRow(table, place, { ...row, cells: { ...row.cells, ...cells } });
}

export const setRow = (table: Table, { batch, index }: RowPlace, row: TableRow): Table =>
  withBatch(table, batch, ({ rows }) => ({ rows: rows.with(index, row) }));

export const addRow = (table: Table, batch: number, row: TableRow): Table =>
  withBatch(table, batch, ({ rows }) => ({ rows: [...rows, row] }));

export const removeRow = (table: Table, { batch, index }: RowPlace): Table =>
  withBatch(table, batch, ({ rows }) => ({ rows: rows.toSpliced(index, 1) }));

export const setProcessingTime = (table: Table, batch: number, processingTime: number): Table =>
  withBatch(table, batch, () => ({ processingTime }));

export function addBatch(table: Table, at: number, processingTime?: number): Table {
  processingTime ??= table.batches[Math.max(0, at - 1)]?.processingTime ?? 0;
  return { ...table, batches: table.batches.toSpliced(at, 0, { processingTime, rows: [] }) };
}

export const removeBatch = (table: Table, at: number): Table => ({
  ...table,
  batches: table.batches.toSpliced(at, 1),
});

/** A batch of the table, or with `isNew` one to be put in at that place. */
export interface Target {
  readonly batch: number;
  readonly isNew?: boolean;
  readonly processingTime?: number;
}

/** The batch that the row leaves goes too, if that was its last row. */
export function moveRow(table: Table, from: RowPlace, to: Target): { table: Table; place: RowPlace } {
  if (!to.isNew && to.batch === from.batch) return { table, place: from };
  let moved = removeRow(table, from);
  if (to.isNew) moved = addBatch(moved, to.batch, to.processingTime);
  moved = addRow(moved, to.batch, rowAt(table, from)!);
  const place = { batch: to.batch, index: moved.batches[to.batch]!.rows.length - 1 };

  const left = from.batch + Number(to.isNew === true && to.batch <= from.batch);
  if (moved.batches[left]!.rows.length > 0) return { table: moved, place };
  return { table: removeBatch(moved, left), place: { ...place, batch: to.batch - Number(left < to.batch) } };
}

/** To the batch before or after. At either end, that is a new one. */
export function shiftRow(table: Table, from: RowPlace, by: 1 | -1): { table: Table; place: RowPlace } {
  const batch = from.batch + by;
  return moveRow(table, from, { batch: Math.max(0, batch), isNew: !table.batches[batch] });
}
