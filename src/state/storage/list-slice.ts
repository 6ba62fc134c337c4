import { Elements, LiveElements } from './list-iterators.js';
import { expiryOf, isLive, type Cell } from './table.js';
import type { Held } from '../variables/variable.js';

type Element = Cell<Held>;

interface Expiries {
  readonly first: number;
  readonly last: number;
  /** True unless the TTL was shortened over a restart. */
  readonly areInOrder: boolean;
}

const NEVER: Expiries = { first: Infinity, last: Infinity, areInOrder: true };
const NO_ELEMENTS: Expiries = { first: Infinity, last: -Infinity, areInOrder: true };

/**
 * An unchanging view of part of an array that only grows. Successive versions of a list share that array,
 * so appending, dropping expired elements, undoing and taking a snapshot never copy the list.
 */
export class ListSlice {
  private constructor(
    private readonly shared: Element[],
    private readonly start: number,
    private readonly end: number,
    readonly expiries: Expiries,
  ) {}

  /** It takes over the array. */
  static of(elements: Element[]): ListSlice {
    return new ListSlice(elements, 0, elements.length, expiriesWith(NO_ELEMENTS, elements));
  }

  /** The same for elements that have no TTL. */
  static ofLasting(elements: Element[]): ListSlice {
    return new ListSlice(elements, 0, elements.length, NEVER);
  }

  get length(): number {
    return this.end - this.start;
  }

  append(elements: readonly Element[]): ListSlice {
    const { shared } = this;
    // Anything past the end was appended by a call that failed.
    if (shared.length > this.end) shared.length = this.end;
    for (const element of elements) shared.push(element);
    return new ListSlice(shared, this.start, shared.length, expiriesWith(this.expiries, elements));
  }

  withoutExpired(now: number): ListSlice | undefined {
    const { shared, end, expiries } = this;
    if (expiries.last <= now) return undefined;
    let { start } = this;
    while (!isLive(shared[start], now)) start++;
    // Copying once half of the array is dead frees it, at a constant cost for each element.
    if (!expiries.areInOrder || start > end - start)
      return ListSlice.of([...this.readLive(now, (element) => element)]);
    return new ListSlice(shared, start, end, { ...expiries, first: expiryOf(shared[start] as Element) });
  }

  /** Lazy, so that looking at the start of a long list costs little. */
  readLive<Item>(now: number, read: (element: Element) => Item, skip = 0): IterableIterator<Item> {
    return new LiveElements(this.shared, this.start + skip, this.end, now, read);
  }

  /** The elements as they are held, or undefined if any has a TTL. */
  readLasting(): IterableIterator<Element> | undefined {
    return this.expiries === NEVER ? new Elements(this.shared, this.start, this.end) : undefined;
  }
}

function expiriesWith(earlier: Expiries, elements: readonly Element[]): Expiries {
  let { first, last, areInOrder } = earlier;
  for (const element of elements) {
    const expiry = expiryOf(element);
    areInOrder &&= expiry >= last;
    first = Math.min(first, expiry);
    last = Math.max(last, expiry);
  }
  // Lists without a TTL share one record.
  return first === Infinity ? NEVER : { first, last, areInOrder };
}
