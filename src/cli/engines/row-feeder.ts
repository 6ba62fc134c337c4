import type { Feeder } from '../../engine/stages.js';
import { nodesOf, type Plan, type SourceNode } from '../../job/plan.js';
import { partsOf } from '../../schema/types/data-type.js';
import { MAX_LATE_LINES } from '../output/summary.js';
import type { EngineBatch } from './engine.js';

type Rows = readonly unknown[];

/** Spares the engine a second check of the rows that were read, and follows late rows back to them. */
export class RowFeeder implements Feeder {
  private readonly checked: ReadonlySet<SourceNode>;
  private steps: { readonly before: Rows; readonly after: Rows }[] = [];
  private lateRowCount = 0;
  private lateRows: unknown[] = [];

  constructor({ root }: Plan) {
    const sources = nodesOf(root).filter((node) => node.kind === 'source');
    // A source that is read in two places needs a copy for each, and the reader vouches only for single values.
    const isReadOnce = ({ name }: SourceNode): boolean =>
      sources.filter((other) => other.name === name).length === 1;
    const isFlat = ({ shape }: SourceNode): boolean =>
      shape.type?.fields.every(({ dataType }) => partsOf(dataType).length === 0) ?? false;
    this.checked = new Set(sources.filter((source) => isReadOnce(source) && isFlat(source)));
  }

  hasChecked(source: SourceNode): boolean {
    return this.checked.has(source);
  }

  onRebuilt(before: Rows, after: Rows): void {
    if (before !== after) this.steps.push({ before, after });
  }

  onLateRows(rows: Rows): void {
    this.lateRowCount += rows.length;
    for (const row of rows.slice(0, MAX_LATE_LINES)) this.lateRows.push(this.originOf(row));
  }

  endBatch(): Pick<EngineBatch, 'lateRowCount' | 'lateRows'> {
    const { lateRowCount, lateRows } = this;
    [this.steps, this.lateRowCount, this.lateRows] = [[], 0, []];
    return { lateRowCount, lateRows };
  }

  /** The trail ends at a row that was read, or at one that flatMap or an operator made. */
  private originOf(late: unknown): unknown {
    return this.steps.reduceRight((row, { before, after }) => before[after.indexOf(row)] ?? row, late);
  }
}
