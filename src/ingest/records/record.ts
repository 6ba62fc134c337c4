import { InputError } from '../input.js';

/** A number as the file spells it, since a double could round it. */
export class JsonNumber {
  constructor(readonly text: string) {}
}

/** A JSON object, or a CSV row under its header. */
export interface RawObject {
  readonly names: readonly string[];
  readonly values: readonly Raw[];
}

/** A value before it has a type. A CSV cell is a string, or null if it is empty. */
export type Raw = null | string | boolean | JsonNumber | Raw[] | RawObject;

export interface RawRecord extends RawObject {
  readonly line: number;
  readonly isJson: boolean;
  /** In JSON that spans lines, the line of each value. */
  readonly lines: readonly number[] | undefined;
  /** About how many characters it takes. */
  readonly size: number;
}

/** A record that cannot be read. */
export class Malformed {
  constructor(
    private readonly file: string,
    private readonly line: number,
    private readonly problem: string,
    /** The subject of `problem`, if one cell is to blame. */
    private readonly column?: string,
    /** Whether the file can be read on without it. */
    readonly isSkippable = true,
  ) {}

  get place(): string {
    return `${this.file}, line ${this.line}`;
  }

  get message(): string {
    return `${this.place}${this.column ? `, ${this.column}` : ':'} ${this.problem}`;
  }

  unskippable(): Malformed {
    return new Malformed(this.file, this.line, this.problem, this.column, false);
  }

  toError(): InputError {
    return new InputError(this.message + (this.isSkippable ? ' --mode dropmalformed skips such rows.' : ''));
  }
}

/** What a parser gives for each record. Only the last of a chunk may be malformed. */
export type Parsed = RawRecord | Malformed;

export function isRawObject(raw: Raw): raw is RawObject {
  return typeof raw === 'object' && raw !== null && 'names' in raw;
}
