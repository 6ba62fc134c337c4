import type { Call } from '../../state/history/call-log.js';

/**
 * A key's rows or frames, which as on Spark can be read once. A second pass finds nothing, and is noted for
 * explain(). It is no generator, because leaving a loop early would close that, and lose the rest.
 */
export class ReadOnce<Item> implements IterableIterator<Item> {
  private position = 0;

  constructor(
    private readonly call: Call,
    private readonly count: number,
    private readonly itemAt: (index: number) => Item,
  ) {}

  next(): IteratorResult<Item> {
    const index = this.position++;
    const done = index >= this.count;
    // One literal for both cases, which lets V8 do without the object.
    return { done, value: done ? undefined : this.itemAt(index) } as IteratorResult<Item>;
  }

  [Symbol.iterator](): this {
    if (this.position > this.count && this.call.rowsInCount > 0) this.call.secondPass ??= callerOfIterator();
    return this;
  }
}

export function readOnce(call: Call, rows: readonly unknown[]): IterableIterator<unknown> {
  return new ReadOnce(call, rows.length, (index) => rows[index]);
}

function callerOfIterator(): string {
  const frames = (new Error().stack ?? '').split('\n').filter((line) => /:\d+:\d+\)?$/.test(line));
  // A defined processor's rows pass through an iterator of their own.
  const caller = frames.slice(2).find((line) => !line.includes('Symbol.iterator'));
  return /([^/\\(\s]+:\d+):\d+\)?$/.exec(caller ?? '')?.[1] ?? '';
}
