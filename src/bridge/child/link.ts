import { readSync } from 'node:fs';
import type { Wire } from '../wire.js';
import { writeWhole } from './printing.js';

const NEWLINE = 10;
const ITEMS_A_MESSAGE = 2000;

/** In parts that each fit in a message. There is always at least one. */
export function partsOf<Item>(items: readonly Item[]): (readonly Item[])[] {
  if (items.length <= ITEMS_A_MESSAGE) return [items];
  return Array.from({ length: Math.ceil(items.length / ITEMS_A_MESSAGE) }, (_, index) =>
    items.slice(index * ITEMS_A_MESSAGE, (index + 1) * ITEMS_A_MESSAGE),
  );
}

/** A method of a state variable or, without a name, of the handle. */
export type Operation = [variable: string | null, method: string, ...args: Wire[]];

/** A state call that the host carries out. */
export interface Remote {
  /** Sent with the next message, since nothing waits for its result. */
  write(...operation: Operation): void;
  read(...operation: Operation): Wire;
  /** For a collection, which comes in parts. */
  readAll(...operation: Operation): Wire[];
}

/**
 * Lines of JSON over two pipes of their own, so that whatever a job prints is no concern. It blocks, since a
 * processor's state calls are synchronous. The other end is _node.py or Child.scala.
 */
export class Link implements Remote {
  private writes: Operation[] = [];
  private writtenItems = 0;
  private buffer = Buffer.allocUnsafe(1 << 16);
  private start = 0;
  private end = 0;

  constructor(
    private readonly input: number,
    private readonly output: number,
  ) {}

  write(...operation: Operation): void {
    this.writes.push(operation);
    const last = operation.at(-1);
    this.writtenItems += Array.isArray(last) ? last.length : 1;
    if (this.writtenItems >= ITEMS_A_MESSAGE) this.send('part', []);
  }

  read(...operation: Operation): Wire {
    this.send('read', operation);
    return this.receive();
  }

  readAll(...operation: Operation): Wire[] {
    const items = this.read(...operation) as Wire[];
    for (let { length } = items; length === ITEMS_A_MESSAGE;) {
      const part = this.receive() as Wire[];
      items.push(...part);
      length = part.length;
    }
    return items;
  }

  /** Ends a call. The host joins the parts of a long result. */
  finish(result: Wire): void {
    const parts = Array.isArray(result) ? partsOf(result) : [result];
    parts.forEach((part, index) => this.send(index < parts.length - 1 ? 'part' : 'done', part));
  }

  send(kind: 'read' | 'part' | 'done' | 'error', payload: Wire): void {
    const bytes = Buffer.from(`${JSON.stringify([this.writes, kind, payload ?? null])}\n`);
    this.writes = [];
    this.writtenItems = 0;
    writeWhole(this.output, bytes);
  }

  /** Ends the process once the host has gone. */
  receive(): Wire {
    for (let searched = 0; ;) {
      const stop = this.buffer.subarray(0, this.end).indexOf(NEWLINE, this.start + searched);
      if (stop >= 0) {
        const line = this.buffer.toString('utf8', this.start, stop);
        this.start = stop + 1;
        return JSON.parse(line);
      }
      searched = this.end - this.start;
      this.fill();
    }
  }

  private fill(): void {
    const { buffer, start, end } = this;
    if (end - start === buffer.length) this.buffer = Buffer.allocUnsafe(2 * buffer.length);
    if (start > 0 || this.buffer !== buffer) buffer.copy(this.buffer, 0, start, end);
    this.start = 0;
    this.end = end - start;
    const count = readSync(this.input, this.buffer, this.end, this.buffer.length - this.end, null);
    if (count === 0) process.exit(0);
    this.end += count;
  }
}
