import iconv from 'iconv-lite';
import { showValue } from '../../../support/show-value.js';
import { badInput, usageError } from '../../command-error.js';
import type { Note } from '../../io.js';
import { Undecodable, UnmarkedDecoder } from './unmarked-decoder.js';

interface Decoder {
  write(bytes: Buffer): string;
  end(): string | undefined;
}

const HEAD_BYTES = 4;

// The first bytes of a file, in hex.
const MARKED: readonly [start: RegExp, encoding: string][] = [
  [/^efbbbf/, 'utf-8'],
  [/^fffe0000/, 'utf-32le'],
  [/^0000feff/, 'utf-32be'],
  [/^fffe/, 'utf-16le'],
  [/^feff/, 'utf-16be'],
];
const UNMARKED: readonly [start: RegExp, encoding: string][] = [
  [/^((?!00)..00){2}/, 'utf-16le'],
  [/^(00(?!00)..){2}/, 'utf-16be'],
];
const NOT_TEXT: readonly [start: RegExp, problem: string][] = [
  [/^1f8b/, 'is compressed. Unpack it on the way in: gunzip -c file.gz | tws-tester run job.ts'],
  [/^(504b0304|d0cf11e0)/, 'is a workbook or an archive. Save the sheet as CSV, or unpack the archive'],
  [/^(50415231|4f626a01)/, 'is Parquet or Avro. Export it as CSV or JSON Lines'],
];

export function checkEncoding(encoding: string | undefined): void {
  if (encoding === undefined || iconv.encodingExists(encoding)) return;
  throw usageError(
    `--encoding ${showValue(encoding)} is not a known encoding. Give one such as utf-8, windows-1250 or shift_jis.`,
  );
}

export function countLineBreaks(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}

/** The text of a file, without its byte-order mark, and with `\n` for every kind of line end. */
export async function* decodeText(
  chunks: AsyncIterable<Buffer>,
  name: string,
  encoding: string | undefined,
  note: Note,
): AsyncGenerator<string> {
  let line = 1;
  let last = '';
  const tidy = (text: string): string => {
    const repeats = last === '' ? '\uFEFF' : last === '\r' ? '\n' : undefined;
    last = text.at(-1) ?? last;
    const tidied = (text[0] === repeats ? text.slice(1) : text).replace(/\r\n?/g, '\n');
    line += countLineBreaks(tidied);
    return tidied;
  };

  let head = Buffer.alloc(0);
  let decoder: Decoder | undefined;
  try {
    for await (const chunk of chunks) {
      if (decoder) yield tidy(decoder.write(chunk));
      else if ((head = Buffer.concat([head, chunk])).length >= HEAD_BYTES)
        yield tidy((decoder = decoderFor(head, name, encoding, note)).write(head));
    }
    if (!decoder) yield tidy((decoder = decoderFor(head, name, encoding, note)).write(head));
    yield tidy(decoder.end() ?? '');
  } catch (error) {
    if (!(error instanceof Undecodable)) throw error;
    yield tidy(error.textBefore);
    throw badInput(`${name}, line ${line}: ${error.message}`);
  }
}

function decoderFor(head: Buffer, name: string, given: string | undefined, note: Note): Decoder {
  const start = head.toString('hex', 0, HEAD_BYTES);
  const lookUp = (table: typeof MARKED): string | undefined => table.find(([sign]) => sign.test(start))?.[1];
  const problem = lookUp(NOT_TEXT);
  if (problem) throw badInput(`${name} ${problem}.`);

  const encoding = lookUp(MARKED) ?? given ?? lookUp(UNMARKED);
  if (encoding !== undefined && !/^utf-?8$/i.test(encoding)) return strictDecoder(encoding);
  return new UnmarkedDecoder(encoding ? 'utf-8' : 'undecided', () =>
    note(`${name} is not UTF-8, and is read as Windows-1252. If letters look wrong, use --encoding.`),
  );
}

function strictDecoder(encoding: string): Decoder {
  const decoder = iconv.getDecoder(encoding);
  // iconv-lite puts U+FFFD for what it cannot read. Only Unicode can hold that character itself.
  if (/^(utf|ucs)/i.test(encoding)) return decoder;
  const checked = (text = ''): string => {
    const at = text.indexOf('\uFFFD');
    if (at < 0) return text;
    throw new Undecodable(text.slice(0, at), `The text is not ${encoding}. Give another --encoding.`);
  };
  return { write: (bytes) => checked(decoder.write(bytes)), end: () => checked(decoder.end()) };
}
