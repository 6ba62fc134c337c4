import { toSource } from '../../schema/show/to-source.js';
import type { SourcedBatch, SourcedRow } from '../sourced-rows.js';
import type { Drawn, Fields } from './drawn.js';
import type { RowSource } from './row-source.js';

/** A generated row, which remembers how it was made so that it can be changed and shrunk. */
export class PlannedRow implements SourcedRow {
  readonly source: string | undefined;
  readonly fields: Fields;
  readonly row: Fields;

  constructor(
    readonly maker: RowSource,
    readonly drawn: Drawn<Fields>,
    /** The key and the time, where the planner has set them. */
    private readonly filled: { readonly key?: Fields; readonly time?: number },
  ) {
    const { name, timeColumn, pack } = maker.layout;
    const { key, time } = filled;
    this.source = name;
    this.fields = { ...key, ...drawn.value, ...key };
    if (time !== undefined) this.fields[timeColumn!] = new Date(time);
    this.row = pack ? pack(this.fields) : this.fields;
  }

  /** Undefined unless it is the planner's to choose. */
  get time(): number | undefined {
    return this.filled.time;
  }

  get keyText(): string {
    return toSource(this.maker.layout.keyColumns.map((column) => this.fields[column]));
  }

  at(time: number): PlannedRow {
    return this.time === undefined ? this : new PlannedRow(this.maker, this.drawn, { ...this.filled, time });
  }

  with(drawn: Drawn<Fields>): PlannedRow {
    return new PlannedRow(this.maker, drawn, this.filled);
  }
}

export interface PlannedBatch extends SourcedBatch {
  readonly rows: readonly PlannedRow[];
}

export type PlannedStream = readonly PlannedBatch[];

export const rowCountOf = (batches: readonly { readonly rows: readonly unknown[] }[]): number =>
  batches.reduce((count, { rows }) => count + rows.length, 0);

export const keyCountOf = (stream: PlannedStream): number =>
  new Set(stream.flatMap(({ rows }) => rows.map(({ keyText }) => keyText))).size;

/** About what a run costs. Budgets are counted in this and not in time, so that a seed replays on any machine. */
export const workOf = (stream: readonly SourcedBatch[]): number =>
  10 + 3 * stream.length + rowCountOf(stream);
