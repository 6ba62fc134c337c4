import { InputError } from '../input.js';
import { countLineBreaks } from './decode-text.js';

export const MAX_RECORD_LENGTH = 1_000_000;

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

  /** Call it when `text` holds no whole record. */
  async readMore(): Promise<void> {
    if (this.text.length > MAX_RECORD_LENGTH) throw this.tooLong(this.line);
    const next = await this.chunks.next();
    if (next.done) this.isAtEnd = true;
    else this.text += next.value;
  }

  consume(length: number): void {
    this.line += countLineBreaks(this.text.slice(0, length));
    this.text = this.text.slice(length);
  }

  /** The text up to its last line break, since the line after that may still grow. */
  get wholeLines(): string {
    return this.isAtEnd ? this.text : this.text.slice(0, this.text.lastIndexOf('\n') + 1);
  }

  error(line: number, problem: string): InputError {
    return new InputError(`${this.name}, line ${line}: ${problem}`);
  }

  tooLong(line: number): InputError {
    return this.error(
      line,
      `The record is longer than the limit of ${MAX_RECORD_LENGTH.toLocaleString('en-US')} characters. ` +
        'Look for a quote or a bracket that is never closed, or split the record.',
    );
  }
}
