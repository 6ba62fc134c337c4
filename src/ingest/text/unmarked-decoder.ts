import { joinBytes, Undecodable, type Decoder } from './decoder.js';

// Both are matched against bytes. Western text has neither the UTF-8 of its own letters and punctuation,
// nor the bytes that Windows-1252 leaves unused, nor whole words outside ASCII.
const SIGN_OF_UTF8 = /[\xC2\xC3][\x80-\xBF]|\xE2[\x80-\x84][\x80-\xBF]/;
const SIGN_OF_ANOTHER_SCRIPT = /[\x81\x8D\x8F\x90\x9D]|[\x80-\x9F\xA1-\xFF]{4}/;

const MIXED =
  'The text is partly UTF-8 and partly not. Retype the damaged character, or name the encoding with --encoding.';
const UNKNOWN =
  'The text is not UTF-8, and does not look like Windows-1252. Name its encoding, as in --encoding windows-1251 or --encoding shift_jis.';

// The bytes 0x80 to 0x9F. Some versions of Node decode Windows-1252 as Latin-1, which lacks these.
const BEYOND_LATIN_1 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ';
const STRICT_UTF8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/** Reads UTF-8, or Windows-1252 if the first bytes outside ASCII are not UTF-8. */
export class UnmarkedDecoder implements Decoder {
  private held: Uint8Array = new Uint8Array(0);

  constructor(
    private encoding: 'undecided' | 'utf-8' | 'windows-1252',
    private readonly onWindows1252: () => void,
  ) {}

  write(chunk: Uint8Array): string {
    const bytes = joinBytes(this.held, chunk);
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

  private decode(bytes: Uint8Array): string {
    const text = tryUtf8(bytes);
    // In ASCII, each byte is a character.
    if (text?.length === bytes.length) return text;
    if (this.encoding !== 'windows-1252' && text !== undefined) {
      this.encoding = 'utf-8';
      return text;
    }
    if (this.encoding === 'utf-8') throw new Undecodable(validStart(bytes), MIXED);
    const raw = latin1(bytes);
    const [other, utf8] = [raw.search(SIGN_OF_ANOTHER_SCRIPT), raw.search(SIGN_OF_UTF8)];
    if (other >= 0 || utf8 >= 0) {
      const before =
        this.encoding === 'undecided'
          ? validStart(bytes)
          : windows1252(raw.slice(0, utf8 >= 0 ? utf8 : other));
      throw new Undecodable(before, utf8 >= 0 ? MIXED : UNKNOWN);
    }
    if (this.encoding === 'undecided') this.onWindows1252();
    this.encoding = 'windows-1252';
    return windows1252(raw);
  }
}

function tryUtf8(bytes: Uint8Array): string | undefined {
  try {
    return STRICT_UTF8.decode(bytes);
  } catch {
    return undefined;
  }
}

function latin1(bytes: Uint8Array): string {
  return new TextDecoder('utf-16le').decode(Uint16Array.from(bytes));
}

function windows1252(latin1: string): string {
  return latin1.replace(/[\x80-\x9F]/g, (byte) => BEYOND_LATIN_1[byte.charCodeAt(0) - 0x80]!);
}

function validStart(bytes: Uint8Array): string {
  const lenient = new TextDecoder('utf-8', { ignoreBOM: true });
  const repaired = new TextEncoder().encode(lenient.decode(bytes));
  const end = bytes.findIndex((byte, index) => byte !== repaired[index]);
  return lenient.decode(bytes.subarray(0, end));
}
