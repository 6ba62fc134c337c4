import type { Axis } from '../../../inspect/picture/model.js';
import { retimed } from '../../table/cell-text.js';
import { moveRow, setCells, setProcessingTime, shiftRow, type Target } from '../../table/edits.js';
import { rowAt, type RowPlace } from '../../table/table.js';
import { say } from '../parts/toast.js';
import { input } from '../state/results.js';
import { editTable, table } from '../state/rows.js';

export interface NewTime {
  readonly axis: Axis;
  readonly from: number;
  readonly to: number;
}

/** Moves a row to another batch, another time, or both. */
export function moveTo(from: RowPlace, target: Target, time?: NewTime): void {
  const { table: moved, place } = moveRow(table.value!, from, target);
  let next = moved;
  if (time && time.to !== time.from) {
    const row = rowAt(moved, place)!;
    if (time.axis === 'eventTime') {
      const { sources } = input.value!;
      const { timeColumn } = sources.find(({ name }) => name === row.source) ?? sources[0]!;
      const cells = retimed(row.cells, timeColumn, time.from, time.to);
      if (cells) next = setCells(moved, place, cells);
      else say("The job works this row's time out, so change it in the table.");
    } else if (target.isNew || target.batch === from.batch) {
      // Processing time belongs to the batch, so a row that joins another leaves that one's clock alone.
      next = setProcessingTime(moved, place.batch, Math.max(0, time.to));
    }
  }
  if (next !== table.value) editTable(next, { select: place });
}

export function shift(from: RowPlace, by: 1 | -1): void {
  const { table: next, place } = shiftRow(table.value!, from, by);
  editTable(next, { select: place });
}
