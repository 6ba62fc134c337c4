import { showValue } from '../../support/show-value.js';
import type { Input } from '../input.js';
import type { Notes } from '../notes.js';
import type { ReadingOptions } from '../options.js';
import { decodeText } from '../text/decode-text.js';
import type { LoadDecoder } from '../text/decoder.js';
import { LineEnds } from '../text/line-ends.js';
import { TextBuffer } from '../text/text-buffer.js';
import { assumeHeader, readHeader, type CsvHeader, type ExpectedColumns } from './csv-header.js';
import { CsvRecords } from './csv-records.js';
import { JsonRecords } from './json-records.js';
import { fieldsOfLine, holdsMessages, lineRecords } from './line-records.js';
import { namesWith, withPartition } from './partition-columns.js';
import { RecordQueue } from './record-queue.js';
import type { Parsed, RawObject, RawRecord } from './record.js';

export interface Records {
  /** Of the file. */
  readonly name: string;
  /** Undefined for JSON, and for a file with nothing in it. */
  readonly header: CsvHeader | undefined;
  readonly queue: RecordQueue;
  /** Where each record is a whole line: the fields of the JSON object that it spells, if any. */
  readonly fieldsOf?: (record: RawRecord) => RawObject;
}

export interface RecordOptions extends ReadingOptions {
  readonly expected: ExpectedColumns;
  /** The source's one column, if it could take whole lines. */
  readonly lineColumn: string | undefined;
  readonly notes: Notes;
  readonly loadDecoder?: LoadDecoder;
  readonly willReadAgain: boolean;
}

// A bracket alone is not enough: a header may start with [id], and a title with anything.
const JSON_START = /^(\[(\{|\])|\{("|\}))/;

export async function openRecords(input: Input, options: RecordOptions): Promise<Records> {
  const { name, partition } = input;
  const { mode, verbatim = false, notes, lineColumn, wholeLines } = options;
  let hasChangedLineEnds = false;
  const lineEnds = new LineEnds(verbatim, () => (hasChangedLineEnds = true));
  const buffer = new TextBuffer(name, decodeText(input.read(options.willReadAgain), name, lineEnds, options));
  const queueOf = (chunks: AsyncGenerator<Parsed[]>): RecordQueue =>
    new RecordQueue(partition ? withPartition(chunks, partition) : chunks, mode === 'dropmalformed');
  const isFenced = await skipFence(buffer, notes);
  if (lineColumn !== undefined && (wholeLines ?? (await holdsMessages(buffer, lineColumn, options)))) {
    if (!wholeLines) noteWholeLines(name, lineColumn, notes);
    const isSkipped = (text: string): boolean =>
      (!verbatim && text.trim() === '') || (isFenced && text === '```');
    const queue = queueOf(lineRecords(buffer, lineColumn, isSkipped));
    return { name, header: undefined, queue, fieldsOf: fieldsOfLine };
  }
  if (await isJson(buffer, options))
    return { name, header: undefined, queue: queueOf(new JsonRecords(buffer, isFenced).chunks()) };

  const expected = {
    ...options.expected,
    names: options.expected.names.filter((name) => !partition?.has(name)),
  };
  const header = await (options.header === false ? assumeHeader : readHeader)(
    buffer,
    expected,
    options,
    notes,
  );
  const records = new CsvRecords(buffer, header, {
    ...options,
    isFenced,
    hasChangedLineEnds: () => hasChangedLineEnds,
  });
  const names = partition ? namesWith(header.names, partition) : header.names;
  return { name, header: { ...header, names }, queue: queueOf(records.chunks()) };
}

function noteWholeLines(name: string, column: string, notes: Notes): void {
  notes.add(
    'whole lines',
    name,
    () =>
      `Each line of ${name} is read whole, as the column ${showValue(column)}. --no-whole-lines looks for that column in the file.`,
  );
}

/** Skips the line that opens a block of Markdown, as text copied from a page or a chat has it. */
async function skipFence(buffer: TextBuffer, notes: Notes): Promise<boolean> {
  while (/^`{0,3}$|^```\w*\r*$/.test(buffer.text) && !buffer.isAtEnd) await buffer.readMore();
  if (!/^```\w*\r*\n/.test(buffer.text)) return false;
  notes.add(
    'fences',
    buffer.name,
    () => `${buffer.name} is a block of Markdown. Its lines of backticks are skipped.`,
  );
  await buffer.skipLine();
  return true;
}

/** Tells by the text, since a pipe has no name and names are often wrong. An empty file counts as JSON. */
async function isJson(buffer: TextBuffer, { mode }: ReadingOptions): Promise<boolean> {
  let start: string;
  for (;;) {
    buffer.consume(/^[\r\n]*/.exec(buffer.text)![0].length);
    start = buffer.text.replace(/^\s*(\/(\/.*|$)\s*)*/, '').replace(/^(.)\s+/, '$1');
    if (start.length >= 2 || buffer.isAtEnd) break;
    await buffer.readMore();
  }
  if (JSON_START.test(start) || buffer.text.trim() === '') return true;
  const isNamedSo = /\.(json|jsonl|ndjson)$/i.test(buffer.name);
  if (isNamedSo && /^[[{]/.test(start)) return true;
  if (mode !== 'dropmalformed') return false;
  // The first line may be the bad one, as in a log that was cut.
  while (!/\n[^]{2}/.test(buffer.text) && !buffer.isAtEnd) await buffer.readMore();
  return (isNamedSo ? /\n\{"/ : /^[^\n]*\n\{"[^\n"]*"(?!")/).test(buffer.text);
}
