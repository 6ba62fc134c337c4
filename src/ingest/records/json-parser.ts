import { showValue } from '../../support/show-value.js';
import { MAX_NESTING } from '../../support/nesting.js';
import { JsonNumber, type Raw, type RawObject, type RawRecord } from './record.js';

export class JsonFault extends Error {
  constructor(
    problem: string,
    /** Whether more text could make it right. */
    readonly isCutShort = false,
  ) {
    super(problem);
  }
}

// Python's json module writes NaN and Infinity, and Spark reads them.
const NUMBER = /^(-?(0|[1-9]\d*)(\.\d+)?([eE][-+]?\d+)?|NaN|-?Infinity)$/;
const WORD = /[\w.+-]*/y;
const STRING_STOP = /["\\\n]/g;
const LITERALS = new Map<string, Raw>([
  ['true', true],
  ['false', false],
  ['null', null],
]);

/** Unlike JSON.parse, it keeps every digit of a number, knows its line, and reads one value of many. */
export class JsonParser {
  position = 0;

  constructor(
    readonly text: string,
    public line = 1,
  ) {}

  /** The next character after spaces and `//` comments, or '' at the end. */
  peek(): string {
    for (const { text } = this; ; this.position++) {
      const character = text.charAt(this.position);
      if (character === '\n') this.line++;
      else if (character === '/' && text[this.position + 1] === '/') {
        const end = text.indexOf('\n', this.position);
        if (end < 0) return character;
        this.position = end - 1;
      } else if (character !== ' ' && character !== '\t' && character !== '\r' && character !== '\uFEFF')
        return character;
    }
  }

  /** The object that starts here. */
  record(): RawRecord {
    const { position, line } = this;
    const { names, values } = this.object(0);
    const size = this.position - position;
    let lines: number[] | undefined;
    if (this.line > line) {
      [this.position, this.line] = [position, line];
      this.object(0, (lines = []));
    }
    return { names, values, line, size, isJson: true, lines };
  }

  value(depth = 0): Raw {
    if (depth > MAX_NESTING) throw new JsonFault(`Values nest more than ${MAX_NESTING} levels deep`);
    const first = this.peek();
    if (first === '"') return this.string();
    if (first === '{') return this.object(depth);
    if (first === '[') {
      const items: Raw[] = [];
      for (this.position++; this.hasItem(']', items.length);) items.push(this.value(depth + 1));
      return items;
    }
    WORD.lastIndex = this.position;
    const word = WORD.exec(this.text)![0];
    const value = NUMBER.test(word) ? new JsonNumber(word) : LITERALS.get(word);
    if (value === undefined) throw this.unexpected('a value');
    this.position += word.length;
    return value;
  }

  /** Adds the line of each value to `lines`. */
  private object(depth: number, lines?: number[]): RawObject {
    const names: string[] = [];
    const values: Raw[] = [];
    for (this.position++; this.hasItem('}', names.length);) {
      if (this.peek() !== '"') throw this.unexpected('a name in double quotes');
      names.push(this.string());
      if (this.peek() !== ':') throw this.unexpected("':'");
      this.position++;
      lines?.push(this.line);
      values.push(this.value(depth + 1));
    }
    return { names, values };
  }

  unexpected(expected: string): JsonFault {
    const end = this.text.indexOf('\n', this.position);
    const rest = this.text.slice(this.position, end < 0 ? undefined : end);
    return new JsonFault(
      `Expected ${expected}, but found ${rest ? showValue(rest.slice(0, 30)) : 'the end of the text'}`,
      end < 0 && rest.length < 1000,
    );
  }

  /** Steps over a comma or the closing bracket. A comma after the last item does no harm. */
  private hasItem(closing: string, count: number): boolean {
    if (count > 0 && this.peek() !== closing) {
      if (this.peek() !== ',') throw this.unexpected(`',' or '${closing}'`);
      this.position++;
    }
    if (this.peek() !== closing) return true;
    this.position++;
    return false;
  }

  private string(): string {
    STRING_STOP.lastIndex = this.position + 1;
    while (STRING_STOP.test(this.text)) {
      const end = STRING_STOP.lastIndex;
      if (this.text[end - 1] === '\n') throw new JsonFault('A string is not closed on its line');
      if (this.text[end - 1] === '\\') {
        STRING_STOP.lastIndex++;
        continue;
      }
      const quoted = this.text.slice(this.position, end);
      this.position = end;
      try {
        return JSON.parse(quoted) as string;
      } catch {
        throw new JsonFault(`The string ${showValue(quoted)} has a bad escape or a control character`);
      }
    }
    throw new JsonFault('A string is never closed', true);
  }
}

/** JSON that stands in a cell. Undefined if the text is anything else. */
export function parseJsonCell(text: string): Raw | undefined {
  const parser = new JsonParser(text);
  try {
    const value = parser.value();
    return parser.peek() === '' ? value : undefined;
  } catch (error) {
    if (error instanceof JsonFault) return undefined;
    throw error;
  }
}
