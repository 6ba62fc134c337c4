import { MAX_RECORD_LENGTH, type TextBuffer } from '../text/text-buffer.js';
import { JsonFault, JsonParser } from './json-parser.js';
import type { RawRecord } from './record.js';

/** Objects that follow one another, on one line each or not, and with or without an array around them. */
export async function* jsonRecords(buffer: TextBuffer): AsyncGenerator<RawRecord[]> {
  let isInArray = false;
  for (;;) {
    const parser = new JsonParser(buffer.text, buffer.line);
    const records: RawRecord[] = [];
    let [start, line] = [0, buffer.line];
    let failure: Error | undefined;
    try {
      for (;;) {
        const next = parser.peek();
        [start, line] = [parser.position, parser.line];
        if (next === '{') {
          const lines: number[] = [];
          const { names, values } = parser.object(0, lines);
          const size = parser.position - start;
          if (size > MAX_RECORD_LENGTH) throw buffer.tooLong(line);
          records.push({ names, values, line, lines, size });
        } else if (next === ',' || next === (isInArray ? ']' : '[')) {
          if (next !== ',') isInArray = !isInArray;
          parser.position++;
        } else if (next === '' && !isInArray) break;
        else throw parser.unexpected(next ? 'an object, such as {"user": "ada"}' : "an object or ']'");
      }
    } catch (error) {
      if (!(error instanceof JsonFault)) failure = error as Error;
      else if (buffer.isAtEnd || !error.isCutShort) {
        const within = parser.line > line ? `, in the record that starts on line ${line}` : '';
        failure = buffer.error(parser.line, `${error.message}${within}. Correct the JSON.`);
      }
    }
    yield records;
    if (failure) throw failure;
    if (buffer.isAtEnd) return;
    buffer.consume(start);
    await buffer.readMore();
  }
}
