// Raw messages: each line of a file is the value of a source's one column, as with Spark's text source.
import { looseName, NameIndex } from '../column-names.js';
import type { ReadingOptions } from '../options.js';
import { withoutLineEnd } from '../text/line-ends.js';
import { MAX_RECORD_LENGTH, TOO_LONG, type TextBuffer } from '../text/text-buffer.js';
import { parseJsonCell } from './json-parser.js';
import { isRawObject, Malformed, type Parsed, type Raw, type RawObject, type RawRecord } from './record.js';

// What Spark's text, socket and Kafka sources call a message.
const MESSAGE = 'value';
const ARRAY_OR_INDENTED = /^(\[\s*(\{|\]|$)|\{$)/;
const NO_FIELDS: RawObject = { names: [], values: [] };

/** The object that a value is, or that its text spells. */
function objectIn(raw: Raw): RawObject | undefined {
  const value = typeof raw === 'string' ? (parseJsonCell(raw) ?? null) : raw;
  return isRawObject(value) ? value : undefined;
}

export const fieldsOfLine = ({ values }: RawRecord): RawObject => objectIn(values[0]!) ?? NO_FIELDS;

/** Tells by the first line whether the lines are messages, or rows that have `column`. */
export async function holdsMessages(
  buffer: TextBuffer,
  column: string,
  { header, delimiter }: ReadingOptions,
): Promise<boolean> {
  while (!/\S/.test(buffer.wholeLines) && !buffer.isAtEnd && !buffer.isFull) await buffer.readMore();
  const line = /\S.*/.exec(buffer.text)?.[0].trim();
  if (line === undefined || ARRAY_OR_INDENTED.test(line)) return false;
  const object = objectIn(line);
  if (!object) {
    const isCsv = header === false || delimiter !== undefined || looseName(line).includes(column);
    return column === MESSAGE && (line.startsWith('{') || !isCsv);
  }
  const [position] = new NameIndex(object.names).positionsOf(column);
  if (position === undefined) return object.names.length > 0;
  // A sensor's reading has a field called value too, but only a dump of a topic has a message in it.
  return column === MESSAGE && object.names.length > 1 && !objectIn(object.values[position]!);
}

export async function* lineRecords(
  buffer: TextBuffer,
  column: string,
  isSkipped: (text: string) => boolean,
): AsyncGenerator<Parsed[]> {
  const names = [column];
  for (;;) {
    const parsed: Parsed[] = [];
    const text = buffer.wholeLines;
    let [start, line] = [0, buffer.line];
    for (; start < text.length; line++) {
      const found = text.indexOf('\n', start);
      const end = found < 0 ? text.length : found;
      if (end - start > MAX_RECORD_LENGTH) break;
      const whole = text.slice(start, end);
      const value = whole.endsWith('\r') ? withoutLineEnd(whole) : whole;
      if (!isSkipped(value))
        parsed.push({ names, values: [value], line, size: end - start, isJson: true, lines: undefined });
      start = end + 1;
    }
    buffer.consume(start, line);
    const isTooLong = buffer.isFull;
    if (isTooLong) parsed.push(new Malformed(buffer.name, line, TOO_LONG));
    yield parsed;
    if (isTooLong) await buffer.skipLine();
    else if (buffer.isAtEnd) return;
    else await buffer.readMore();
  }
}
