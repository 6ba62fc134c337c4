import { expiryOf, isLive, type Cell } from './table.js';
import type { Held } from './variable.js';

type Element = Cell<Held>;

/**
 * An unchanging view of part of an array that only grows. Successive versions of a list share that array,
 * so appending, dropping expired elements, undoing and taking a snapshot never copy the list.
 */
export class ListSlice {
  private constructor(
    private readonly shared: Element[],
    private readonly start: number,
    private readonly end: number,
    readonly firstExpiry: number,
    readonly lastExpiry: number,
    /** True unless the TTL was shortened over a restart. */
    private readonly expiresInOrder: boolean,
  ) {}

  /** It takes over the array. */
  static of(elements: Element[]): ListSlice {
    return new ListSlice(elements, 0, 0, Infinity, -Infinity, true).extended();
  }

  get length(): number {
    return this.end - this.start;
  }

  append(elements: readonly Element[]): ListSlice {
    const { shared } = this;
    // Anything past the end was appended by a call that failed.
    if (shared.length > this.end) shared.length = this.end;
    for (const element of elements) shared.push(element);
    return this.extended();
  }

  withoutExpired(now: number): ListSlice | undefined {
    if (this.lastExpiry <= now) return undefined;
    const { shared, end } = this;
    let { start } = this;
    while (!isLive(shared[start], now)) start++;
    // Copying once half of the array is dead frees it, at a constant cost for each element.
    if (!this.expiresInOrder || start > end - start)
      return ListSlice.of([...this.readLive(now, (element) => element)]);
    return new ListSlice(shared, start, end, expiryOf(shared[start] as Element), this.lastExpiry, true);
  }

  /** Lazy, so that looking at the start of a long list costs little. */
  readLive<Item>(now: number, read: (element: Element) => Item, skip = 0): IterableIterator<Item> {
    return new LiveElements(this.shared, this.start + skip, this.end, now, read);
  }

  /** The same list, up to the end of its array. */
  private extended(): ListSlice {
    const { shared } = this;
    let { firstExpiry, lastExpiry, expiresInOrder } = this;
    for (let index = this.end; index < shared.length; index++) {
      const expiry = expiryOf(shared[index] as Element);
      expiresInOrder &&= expiry >= lastExpiry;
      firstExpiry = Math.min(firstExpiry, expiry);
      lastExpiry = Math.max(lastExpiry, expiry);
    }
    return new ListSlice(shared, this.start, shared.length, firstExpiry, lastExpiry, expiresInOrder);
  }
}

/** Not a generator, which is slower, and which a loop that is left early would close. */
class LiveElements<Item> implements IterableIterator<Item> {
  constructor(
    private readonly elements: readonly Element[],
    private position: number,
    private readonly end: number,
    private readonly now: number,
    private readonly read: (element: Element) => Item,
  ) {}

  next(): IteratorResult<Item> {
    while (this.position < this.end) {
      const element = this.elements[this.position++];
      if (isLive(element, this.now)) return { done: false, value: this.read(element) };
    }
    return { done: true, value: undefined };
  }

  [Symbol.iterator](): this {
    return this;
  }
}
