import { readSync } from 'node:fs';
import type { Wire } from '../wire.js';
import { writeWhole } from './printing.js';

const NEWLINE = 10;

/** A method of a state variable or, without a name, of the handle. */
export type Operation = [variable: string | null, method: string, ...args: Wire[]];

/** A state call that Python carries out. */
export interface Remote {
  /** Sent with the next message, since nothing waits for its result. */
  write(...operation: Operation): void;
  read(...operation: Operation): Wire;
}

/**
 * Lines of JSON over two pipes of their own, so that whatever a job prints is no concern. It blocks, since a
 * processor's state calls are synchronous. python/tws_job/_node.py is the other end.
 */
export class Link implements Remote {
  private writes: Operation[] = [];
  private buffer = Buffer.allocUnsafe(1 << 16);
  private start = 0;
  private end = 0;

  constructor(
    private readonly input: number,
    private readonly output: number,
  ) {}

  write(...operation: Operation): void {
    this.writes.push(operation);
  }

  read(...operation: Operation): Wire {
    this.send('read', operation);
    return this.receive();
  }

  send(kind: 'read' | 'done' | 'error', payload: Wire): void {
    const bytes = Buffer.from(`${JSON.stringify([this.writes, kind, payload ?? null])}\n`);
    this.writes = [];
    writeWhole(this.output, bytes);
  }

  /** Ends the process once Python has gone. */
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
