import { columnsOf, frameOf, type Frame } from '../schema/frames/frame.js';
import type { StateStore } from '../state/state-store.js';

/** Cuts input rows into frames. All have the same columns: all that the stream has had so far. */
export class Framing {
  private unseen: readonly unknown[] = [];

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

  /** Lazy and readable once. The first frame is cut short by `alreadyCounted` rows. No rows give one empty frame. */
  frames(rows: readonly unknown[], alreadyCounted = 0): IterableIterator<Frame> {
    const columns = (this.store.inputColumns = columnsOf(this.unseen, this.store.inputColumns));
    this.unseen = [];
    const { maxRecords } = this;
    let [start, end] = [0, maxRecords - (alreadyCounted % maxRecords)];
    let isDone = false;
    // Not a generator: leaving a for-of early would close it, and the frames that are left could not be read.
    return {
      next(): IteratorResult<Frame> {
        if (isDone) return { done: true, value: undefined };
        const value = frameOf(rows.slice(start, end), columns);
        isDone = end >= rows.length;
        [start, end] = [end, end + maxRecords];
        return { done: false, value };
      },
      [Symbol.iterator]() {
        return this;
      },
    };
  }
}
