// These are not generators, which are slower, and which a loop that is left early would close.
// Each makes its result with one literal, which lets V8 do without the object.
import { isLive, type Cell } from './table.js';

export class Elements<Element> implements IterableIterator<Element> {
  constructor(
    private readonly elements: readonly Element[],
    private position: number,
    private readonly end: number,
  ) {}

  next(): IteratorResult<Element> {
    const done = this.position >= this.end;
    return { done, value: done ? undefined : this.elements[this.position++] } as IteratorResult<Element>;
  }

  [Symbol.iterator](): this {
    return this;
  }
}

export class LiveElements<Value, Item> implements IterableIterator<Item> {
  constructor(
    private readonly elements: readonly Cell<Value>[],
    private position: number,
    private readonly end: number,
    private readonly now: number,
    private readonly read: (element: Cell<Value>) => Item,
  ) {}

  next(): IteratorResult<Item> {
    while (this.position < this.end && !isLive(this.elements[this.position], this.now)) this.position++;
    const done = this.position >= this.end;
    const value = done ? undefined : this.read(this.elements[this.position++] as Cell<Value>);
    return { done, value } as IteratorResult<Item>;
  }

  [Symbol.iterator](): this {
    return this;
  }
}
