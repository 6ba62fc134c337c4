import { counted } from '../../schema/show/phrases.js';
import { showValue } from '../../support/show-value.js';

const MAX_LINES = 100;
const MAX_LENGTH = 2000;

/** Gathers what the user's code prints, so that the page can show it with its batch. */
export class Printed {
  private lines: string[] = [];
  private leftOut = 0;

  private readonly print = (...values: unknown[]): void => {
    if (this.lines.length === MAX_LINES) return void this.leftOut++;
    const line = values.map((value) => (typeof value === 'string' ? value : showValue(value))).join(' ');
    this.lines.push(line.slice(0, MAX_LENGTH));
  };

  readonly console: object = {
    ...console,
    ...Object.fromEntries(['log', 'info', 'debug', 'warn', 'error'].map((name) => [name, this.print])),
  };

  take(): string[] {
    const { lines, leftOut } = this;
    [this.lines, this.leftOut] = [[], 0];
    return leftOut > 0 ? [...lines, `and ${counted(leftOut, 'more line')}`] : lines;
  }
}
