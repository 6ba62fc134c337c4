import type { Call } from '../../state/history/call-log.js';

/** An array, or something that makes each item when it is asked for. */
interface Items {
  readonly length: number;
  at(index: number): unknown;
}

/**
 * A key's rows or frames, which as on Spark can be read once. A second pass finds nothing, and is noted for
 * explain(). It is no generator, because leaving a loop early would close that, and lose the rest.
 */
export class ReadOnce implements IterableIterator<unknown> {
  private position = 0;

  constructor(
    private readonly call: Call,
    private readonly items: Items,
  ) {}

  next(): IteratorResult<unknown> {
    const index = this.position++;
    const done = index >= this.items.length;
    // One literal for both cases, which lets V8 do without the object.
    return { done, value: done ? undefined : this.items.at(index) } as IteratorResult<unknown>;
  }

  [Symbol.iterator](): this {
    if (this.position > this.items.length && this.call.rowsInCount > 0)
      this.call.secondPass ??= callerOfIterator();
    return this;
  }
}

function callerOfIterator(): string {
  const frames = (new Error().stack ?? '').split('\n').filter((line) => /:\d+:\d+\)?$/.test(line));
  // A defined processor's rows pass through an iterator of their own.
  const caller = frames.slice(2).find((line) => !line.includes('Symbol.iterator'));
  return /([^/\\(\s]+:\d+):\d+\)?$/.exec(caller ?? '')?.[1] ?? '';
}
