import { MAX_RECORD_LENGTH, TOO_LONG, type TextBuffer } from '../text/text-buffer.js';
import { JsonFault, JsonParser } from './json-parser.js';
import { JsonPattern } from './json-pattern.js';
import { Malformed, type Parsed, type RawRecord } from './record.js';

const NO_OBJECT = 'an object, such as {"user": "ada"}';
// Enough for the indentation of any record that stands at the start of its line.
const MAX_MARGIN = 200;
const RECORD_OR_LINE_END = /[}\n]/g;
const MISSES_PER_PATTERN = 5000;

/** Objects that follow one another, on one line each or not, and with or without an array around them. */
export class JsonRecords {
  private parsed: Parsed[] = [];
  private isInArray = false;
  /** What is on the buffer's first line before its text, or the end of that. */
  private margin = '';
  private pattern: JsonPattern | undefined;
  private misses = 0;

  constructor(
    private readonly buffer: TextBuffer,
    /** Whether the text stood in a Markdown block, whose closing line is still to come. */
    private readonly isFenced: boolean,
  ) {}

  async *chunks(): AsyncGenerator<Parsed[]> {
    const { buffer } = this;
    for (;;) {
      const malformed =
        this.scan() ?? (buffer.isFull ? new Malformed(buffer.name, buffer.line, TOO_LONG) : undefined);
      const isAmongOthers = this.isInArray && !/^[\s,]*$/.test(this.margin) && buffer.text !== '';
      // Skipping its line would skip good records too.
      if (malformed) this.parsed.push(isAmongOthers ? malformed.unskippable() : malformed);
      yield this.parsed;
      this.parsed = [];
      if (malformed && buffer.text !== '') await this.skipRecord();
      else if (buffer.isAtEnd) return;
      else await buffer.readMore();
    }
  }

  /** Consumes all whole records, or those before a bad one. */
  private scan(): Malformed | undefined {
    const { buffer } = this;
    const parser = new JsonParser(buffer.text, buffer.line);
    let [start, line] = [0, buffer.line];
    try {
      for (;;) {
        const next = parser.peek();
        start = parser.position;
        line = parser.line;
        if (next === '{') {
          const record = this.record(parser);
          if (!record) return undefined;
          if (record.size > MAX_RECORD_LENGTH) return new Malformed(buffer.name, line, TOO_LONG);
          this.parsed.push(record);
        } else if (next === ',' || (next === '`' && this.isFenced)) parser.position++;
        else if (next === (this.isInArray ? ']' : '[')) this.passBracket(parser);
        else if (next === '' && !this.isInArray) return undefined;
        else throw parser.unexpected(next ? NO_OBJECT : "an object or ']'");
      }
    } catch (error) {
      if (!(error instanceof JsonFault)) throw error;
      if (error.isCutShort && !buffer.isAtEnd) return undefined;
      const where = parser.line > line ? ` on line ${parser.line}` : '';
      return new Malformed(buffer.name, line, `${error.message}${where}. Correct the JSON.`);
    } finally {
      const before = this.margin + buffer.text.slice(Math.max(0, start - MAX_MARGIN), start);
      this.margin = before.slice(before.lastIndexOf('\n') + 1).slice(-MAX_MARGIN);
      buffer.consume(start, line);
    }
  }

  /** Undefined if it plainly goes on in the next chunk, which spares most chunks a thrown error. */
  private record(parser: JsonParser): RawRecord | undefined {
    const known = this.pattern?.read(parser.text, parser.position, parser.line);
    if (known) {
      parser.position += known.size;
      return known;
    }
    RECORD_OR_LINE_END.lastIndex = parser.position;
    if (!this.buffer.isAtEnd && !RECORD_OR_LINE_END.test(parser.text)) return undefined;
    const record = parser.record();
    // Making a pattern takes as long as parsing hundreds of records.
    if (this.misses++ % MISSES_PER_PATTERN === 0) this.pattern = JsonPattern.like(record) ?? this.pattern;
    return record;
  }

  private passBracket(parser: JsonParser): void {
    parser.position++;
    // A line such as "[INFO] started" opens no array.
    if (!this.isInArray && !/[{\],]/.test(parser.peek())) throw parser.unexpected(NO_OBJECT);
    this.isInArray = !this.isInArray;
  }

  /** Skips the first line of a bad record, and the lines that are indented under it. */
  private async skipRecord(): Promise<void> {
    const { buffer } = this;
    const inside = new RegExp(`^([ \\t]{${this.margin.length + 1}}|[ \\t]*(\\}|"|\\r*\\n))`);
    const isIndented = /^\{\s*?\n/.test(buffer.text);
    do {
      await buffer.skipLine();
      while (isIndented && buffer.text.length <= MAX_MARGIN && !buffer.isAtEnd) await buffer.readMore();
    } while (isIndented && inside.test(buffer.text));
    this.margin = '';
  }
}
