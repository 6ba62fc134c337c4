import { columnsOf, frameOf, type Frame } from '../../schema/frames/frame.js';
import { NONE } from '../../support/appended.js';
import type { Call } from '../../state/history/call-log.js';
import type { StateStore } from '../../state/state-store.js';
import { ReadOnce } from './read-once.js';

/** Cuts input rows into frames. All have the same columns: all that the stream has had so far. */
export class Framing {
  private unseen: readonly unknown[] = NONE;

  constructor(
    private readonly store: StateStore,
    readonly maxRecords: number,
  ) {}

  addColumns(names: readonly string[]): void {
    this.store.inputColumns = [...new Set([...this.store.inputColumns, ...names])];
  }

  /** Offers a batch's rows. Their columns are gathered only if a frame is asked for: row processors pay nothing. */
  startBatch(rows: readonly unknown[]): void {
    this.unseen = rows;
  }

  /** Lets go of the rows, which may be millions. */
  endBatch(): void {
    this.unseen = NONE;
  }

  /** Each is made when it is read. The first is cut short by `alreadyCounted` rows. No rows give one empty frame. */
  frames(call: Call, rows: readonly unknown[], alreadyCounted = 0): IterableIterator<unknown> {
    const columns = (this.store.inputColumns = columnsOf(this.unseen, this.store.inputColumns));
    this.unseen = NONE;
    const { maxRecords } = this;
    const offset = alreadyCounted % maxRecords;
    const frameAt = (index: number): Frame =>
      frameOf(
        rows.slice(Math.max(0, index * maxRecords - offset), (index + 1) * maxRecords - offset),
        columns,
      );
    const length = Math.max(1, Math.ceil((offset + rows.length) / maxRecords));
    return new ReadOnce(call, { length, at: frameAt });
  }
}
