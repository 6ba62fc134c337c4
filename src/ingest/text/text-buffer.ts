import { InputError } from '../input.js';
import { countLineBreaks } from './decode-text.js';
import { Undecodable } from './decoder.js';

export const MAX_RECORD_LENGTH = 1_000_000;
export const TOO_LONG =
  'The record is longer than the limit of 1,000,000 characters. ' +
  'Look for a quote or a bracket that is never closed, or split the record.';

/** The text that has been read and not yet parsed. */
export class TextBuffer {
  text = '';
  /** The line on which `text` starts. */
  line = 1;
  isAtEnd = false;

  constructor(
    readonly name: string,
    private readonly chunks: AsyncIterator<string>,
  ) {}

  get isFull(): boolean {
    return this.text.length > MAX_RECORD_LENGTH;
  }

  /** Call it when `text` holds no whole record. */
  async readMore(): Promise<void> {
    if (this.isFull) throw this.error(this.line, TOO_LONG);
    const next = await this.chunks.next().catch((error: unknown) => {
      throw error instanceof Undecodable
        ? this.error(this.line + countLineBreaks(this.text), error.message)
        : error;
    });
    if (next.done) this.isAtEnd = true;
    // Unlike +, this gives a flat string, whose characters V8 reads faster.
    else this.text = [this.text, next.value].join('');
  }

  /** A parser knows the line that it has come to, which spares counting again. */
  consume(length: number, line = this.line + countLineBreaks(this.text.slice(0, length))): void {
    this.line = line;
    this.text = this.text.slice(length);
  }

  /** Consumes the first line, however long it is. */
  async skipLine(): Promise<void> {
    let end: number;
    while ((end = this.text.indexOf('\n')) < 0 && !this.isAtEnd) {
      this.text = '';
      await this.readMore();
    }
    this.consume(end < 0 ? this.text.length : end + 1, this.line + 1);
  }

  /** The text up to its last line break, since the line after that may still grow. */
  get wholeLines(): string {
    return this.isAtEnd ? this.text : this.text.slice(0, this.text.lastIndexOf('\n') + 1);
  }

  error(line: number, problem: string): InputError {
    return new InputError(`${this.name}, line ${line}: ${problem}`);
  }
}
