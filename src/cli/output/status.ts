import type { Output } from '../io.js';
import { bounded } from './bounded.js';
import { amount } from './summary.js';

const QUIET_MS = 1000;
const REDRAW_MS = 100;
const BAR_WIDTH = 24;
const CLEAR_LINE = '\r\x1B[K';

/** Standard error: lines of text, and below them a progress bar on a terminal once a run is long. */
export class Status {
  private nextDraw = performance.now() + QUIET_MS;
  private isDrawn = false;

  constructor(private readonly stderr: Output) {}

  readonly say = (message: string): void => {
    this.clear();
    this.stderr.write(`${bounded(message)}\n`);
  };

  readonly note = (message: string): void => this.say(`note: ${message}`);

  /** The fraction is undefined for a pipe, whose length is unknown. */
  progress(rowCount: number, fractionRead: () => number | undefined): void {
    if (!this.stderr.isTTY || performance.now() < this.nextDraw) return;
    this.nextDraw = performance.now() + REDRAW_MS;
    let text = amount(rowCount, 'row');
    const fraction = fractionRead();
    if (fraction !== undefined) {
      const done = Math.min(1, fraction);
      text = `[${'#'.repeat(done * BAR_WIDTH).padEnd(BAR_WIDTH, '.')}] ${Math.floor(done * 100)}%  ${text}`;
    }
    // A line that wraps could not be cleared.
    this.stderr.write(CLEAR_LINE + text.slice(0, (this.stderr.columns || 80) - 1));
    this.isDrawn = true;
  }

  clear(): void {
    if (this.isDrawn) this.stderr.write(CLEAR_LINE);
    this.isDrawn = false;
  }
}
