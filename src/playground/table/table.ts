/** Cells are text, which the command's readers turn into values at each run. */
export type Cells = Readonly<Record<string, string | null>>;

export interface TableRow {
  /** Empty for a source without a name. */
  readonly source: string;
  readonly cells: Cells;
}

export interface TableBatch {
  readonly processingTime: number;
  readonly rows: readonly TableRow[];
}

/** The input of a run, as the page shows and edits it. */
export interface Table {
  readonly batches: readonly TableBatch[];
  /** As DDL, for a job that has no input schema. */
  readonly inferredType?: string;
  /** Says where the input was cut, if it was. It holds however the rows are edited. */
  readonly cutNote?: string;
}

export interface RowPlace {
  readonly batch: number;
  readonly index: number;
}

export const countRows = ({ batches }: Table): number =>
  batches.reduce((count, { rows }) => count + rows.length, 0);

export const rowAt = (table: Table, { batch, index }: RowPlace): TableRow | undefined =>
  table.batches[batch]?.rows[index];

export const cellOf = (cells: Cells, column: string): string | null =>
  Object.hasOwn(cells, column) ? cells[column]! : null;
