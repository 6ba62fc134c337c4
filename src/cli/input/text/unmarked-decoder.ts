import { isAscii, isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';

/** Bytes that are not text in the encoding at hand. */
export class Undecodable extends Error {
  constructor(
    /** The part of the chunk that comes before them. */
    readonly textBefore: string,
    problem: string,
  ) {
    super(problem);
  }
}

// Both are matched against bytes. Western text has neither the UTF-8 of its own letters and punctuation,
// nor the bytes that Windows-1252 leaves unused, nor whole words outside ASCII.
const SIGN_OF_UTF8 = /[\xC2\xC3][\x80-\xBF]|\xE2[\x80-\x84][\x80-\xBF]/;
const SIGN_OF_ANOTHER_SCRIPT = /[\x81\x8D\x8F\x90\x9D]|[\x80-\x9F\xA1-\xFF]{4}/;

const MIXED =
  'The text is partly UTF-8 and partly not. Retype the damaged character, or name the encoding with --encoding.';
const UNKNOWN =
  'The text is not UTF-8, and does not look like Windows-1252. Name its encoding, as in --encoding windows-1251 or --encoding shift_jis.';

/** Reads UTF-8, or Windows-1252 if the first bytes outside ASCII are not UTF-8. */
export class UnmarkedDecoder {
  private held: Buffer = Buffer.alloc(0);

  constructor(
    private encoding: 'undecided' | 'utf-8' | 'windows-1252',
    private readonly onWindows1252: () => void,
  ) {}

  write(chunk: Buffer): string {
    const bytes = this.held.length > 0 ? Buffer.concat([this.held, chunk]) : chunk;
    // A run of bytes outside ASCII is judged as a whole, so it waits for its end, within reason.
    let end = bytes.length;
    while (end > 0 && bytes[end - 1]! >= 0x80) end--;
    if (bytes.length - end > 1024) {
      end = bytes.length - 1;
      while (end > bytes.length - 4 && bytes[end]! < 0xc0) end--;
    }
    this.held = bytes.subarray(end);
    return this.decode(bytes.subarray(0, end));
  }

  end(): string {
    return this.decode(this.held);
  }

  private decode(bytes: Buffer): string {
    if (isAscii(bytes)) return bytes.toString('latin1');
    if (this.encoding !== 'windows-1252' && isUtf8(bytes)) {
      this.encoding = 'utf-8';
      return bytes.toString();
    }
    const raw = bytes.toString('latin1');
    if (this.encoding === 'utf-8') throw new Undecodable(validStart(bytes), MIXED);
    const [other, utf8] = [raw.search(SIGN_OF_ANOTHER_SCRIPT), raw.search(SIGN_OF_UTF8)];
    if (other >= 0 || utf8 >= 0) {
      const before =
        this.encoding === 'undecided'
          ? validStart(bytes)
          : iconv.decode(bytes.subarray(0, utf8 >= 0 ? utf8 : other), 'windows-1252');
      throw new Undecodable(before, utf8 >= 0 ? MIXED : UNKNOWN);
    }
    if (this.encoding === 'undecided') this.onWindows1252();
    this.encoding = 'windows-1252';
    return iconv.decode(bytes, 'windows-1252');
  }
}

function validStart(bytes: Buffer): string {
  const repaired = Buffer.from(bytes.toString());
  const end = bytes.findIndex((byte, index) => byte !== repaired[index]);
  return bytes.subarray(0, end).toString();
}
