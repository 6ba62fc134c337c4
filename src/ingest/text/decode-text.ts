import { InputError } from '../input.js';
import type { Notes } from '../notes.js';
import { joinBytes, Undecodable, webDecoder, type Decoder, type LoadDecoder } from './decoder.js';
import type { LineEnds } from './line-ends.js';
import { UnmarkedDecoder } from './unmarked-decoder.js';

interface TextOptions {
  readonly encoding?: string;
  readonly loadDecoder?: LoadDecoder;
  readonly notes: Notes;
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

export function countLineBreaks(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}

/** Throws `Undecodable` after the text before the fault, so that the reader can tell its line. */
export async function* decodeText(
  chunks: AsyncIterable<Uint8Array>,
  name: string,
  lineEnds: LineEnds,
  options: TextOptions,
): AsyncGenerator<string> {
  let head: Uint8Array = new Uint8Array(0);
  let decoder: Decoder | undefined;
  try {
    for await (const chunk of chunks) {
      if (decoder) yield lineEnds.write(decoder.write(chunk));
      else if ((head = joinBytes(head, chunk)).length >= HEAD_BYTES)
        yield lineEnds.write((decoder = await decoderFor(head, name, options)).write(head));
    }
    if (!decoder) yield lineEnds.write((decoder = await decoderFor(head, name, options)).write(head));
    yield lineEnds.write(decoder.end() ?? '');
  } catch (error) {
    if (!(error instanceof Undecodable)) throw error;
    yield lineEnds.write(error.textBefore);
    throw error;
  }
}

async function decoderFor(head: Uint8Array, name: string, options: TextOptions): Promise<Decoder> {
  const { encoding: given, loadDecoder = webDecoder, notes } = options;
  const start = Array.from(head.subarray(0, HEAD_BYTES), (byte) => byte.toString(16).padStart(2, '0')).join(
    '',
  );
  const lookUp = (table: typeof MARKED): string | undefined => table.find(([sign]) => sign.test(start))?.[1];
  const problem = lookUp(NOT_TEXT);
  if (problem) throw new InputError(`${name} ${problem}.`);

  const encoding = lookUp(MARKED) ?? given ?? lookUp(UNMARKED);
  if (encoding !== undefined && !/^utf-?8$/i.test(encoding))
    return strictDecoder(await loadDecoder(encoding), encoding);
  return new UnmarkedDecoder(encoding ? 'utf-8' : 'undecided', () =>
    notes.add(
      'encodings',
      name,
      () => `${name} is not UTF-8, and is read as Windows-1252. If letters look wrong, use --encoding.`,
    ),
  );
}

function strictDecoder(decoder: Decoder, encoding: string): Decoder {
  // Only Unicode can hold U+FFFD itself.
  if (/^(utf|ucs)/i.test(encoding)) return decoder;
  const checked = (text = ''): string => {
    const at = text.indexOf('\uFFFD');
    if (at < 0) return text;
    throw new Undecodable(text.slice(0, at), `The text is not ${encoding}. Give another --encoding.`);
  };
  return { write: (bytes) => checked(decoder.write(bytes)), end: () => checked(decoder.end()) };
}
