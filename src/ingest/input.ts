/** A file or a pipe. */
export interface Input {
  /** As messages show it. */
  readonly name: string;
  /** The columns that Spark's `partitionBy` has moved into the names of its folders. */
  readonly partition?: ReadonlyMap<string, string | null>;
  /** Its bytes from the start. Unless `willReadAgain`, this is the last pass. */
  read(willReadAgain: boolean): AsyncIterable<Uint8Array>;
}

/** An input that cannot be read as it is. The message says where, and what to do. */
export class InputError extends Error {}
