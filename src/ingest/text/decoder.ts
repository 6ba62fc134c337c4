export interface Decoder {
  write(bytes: Uint8Array): string;
  end(): string | undefined;
}

/** Supplies the encodings other than UTF-8 and Windows-1252. Its decoders put U+FFFD for what they cannot read. */
export type LoadDecoder = (encoding: string) => Decoder | Promise<Decoder>;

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

/** The encodings that a browser knows. */
export const webDecoder: LoadDecoder = (encoding) => {
  const decoder = new TextDecoder(encoding);
  return { write: (bytes) => decoder.decode(bytes, { stream: true }), end: () => decoder.decode() };
};

export function joinBytes(first: Uint8Array, second: Uint8Array): Uint8Array {
  if (first.length === 0) return second;
  const joined = new Uint8Array(first.length + second.length);
  joined.set(first);
  joined.set(second, first.length);
  return joined;
}
