import { JsonNumber, type Raw, type RawRecord } from './record.js';

const MAX_NAMES = 200;
const PLAIN_TEXT = String.raw`[^"\\\0-\x1F]*`;
// A string without escapes, or else a number or a word.
const VALUE = String.raw`(?:"(${PLAIN_TEXT})"|(-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?|true|false|null))`;
const PLAIN_NAME = new RegExp(`^${PLAIN_TEXT}$`);

/** Reads flat objects on one line that have just these names. Most files hold no others, and it beats the parser. */
export class JsonPattern {
  private readonly pattern: RegExp;

  private constructor(private readonly names: readonly string[]) {
    const pairs = names.map((name) => `"${name.replace(/[$()*+.?[\]^{|}]/g, '\\$&')}": ?${VALUE}`);
    this.pattern = new RegExp(`\\{${pairs.join(', ?')}\\}`, 'y');
  }

  /** For records like this one. Undefined if it has parts, or spans lines. */
  static like({ names, values, lines }: RawRecord): JsonPattern | undefined {
    const isFlat = values.every(
      (value) => typeof value !== 'object' || value === null || value instanceof JsonNumber,
    );
    const fits =
      isFlat &&
      !lines &&
      names.length <= MAX_NAMES &&
      names.every((name) => name.length < 200 && PLAIN_NAME.test(name));
    return fits ? new JsonPattern(names) : undefined;
  }

  read(text: string, position: number, line: number): RawRecord | undefined {
    const { pattern, names } = this;
    pattern.lastIndex = position;
    const match = pattern.exec(text);
    if (!match) return undefined;
    const values = new Array<Raw>(names.length);
    for (let index = 0; index < names.length; index++)
      values[index] = match[2 * index + 1] ?? wordValue(match[2 * index + 2]!);
    return { names, values, line, size: pattern.lastIndex - position, isJson: true, lines: undefined };
  }
}

function wordValue(word: string): Raw {
  const first = word[0];
  return first === 't' ? true : first === 'f' ? false : first === 'n' ? null : new JsonNumber(word);
}
