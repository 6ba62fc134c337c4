import type { Input } from '../input.js';
import type { Note } from '../notes.js';
import type { ReadingOptions } from '../options.js';
import { decodeText } from '../text/decode-text.js';
import type { LoadDecoder } from '../text/decoder.js';
import { TextBuffer } from '../text/text-buffer.js';
import { readHeader, type CsvHeader, type ExpectedColumns } from './csv-header.js';
import { csvRecords } from './csv-records.js';
import { jsonRecords } from './json-records.js';
import { RecordQueue } from './record-queue.js';

export interface Records {
  /** Of the file. */
  readonly name: string;
  /** Undefined for JSON, and for a file with nothing in it. */
  readonly header: CsvHeader | undefined;
  readonly queue: RecordQueue;
}

export interface RecordOptions extends ReadingOptions {
  readonly expected: ExpectedColumns;
  readonly note: Note;
  readonly loadDecoder?: LoadDecoder;
  readonly willReadAgain: boolean;
}

// A bracket alone is not enough: a header may start with [id], and a title with anything.
const JSON_START = /^(\[(\{|\])|\{("|\}))/;

/** Tells CSV from JSON by the text, since a pipe has no name and names are often wrong. */
export async function openRecords(source: Input, options: RecordOptions): Promise<Records> {
  const { name } = source;
  const { expected, delimiter, note, willReadAgain } = options;
  const buffer = new TextBuffer(name, decodeText(source.read(willReadAgain), name, options));
  let start = '';
  while (start.length < 2 && !buffer.isAtEnd) {
    await buffer.readMore();
    buffer.consume(/^\n*/.exec(buffer.text)![0].length);
    start = buffer.text.replace(/^\s*(\/(\/.*|$)\s*)*/, '').replace(/^(.)\s+/, '$1');
  }
  const isJson = JSON_START.test(start) || (/^[[{]/.test(start) && /\.(json|jsonl|ndjson)$/i.test(name));
  if (isJson || buffer.text.trim() === '')
    return { name, header: undefined, queue: new RecordQueue(jsonRecords(buffer)) };
  const header = await readHeader(buffer, expected, delimiter, note);
  return { name, header, queue: new RecordQueue(csvRecords(buffer, header, note)) };
}
