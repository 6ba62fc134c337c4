/** The part of a writable stream that the command uses. */
export interface Output {
  write(text: string, done?: (error?: Error | null) => void): unknown;
  readonly isTTY?: boolean;
  readonly columns?: number;
  /** If it is a regular file, which one. */
  readonly file?: { readonly dev: bigint; readonly ino: bigint };
  /** Returns once what was written is on the disk. */
  flush?(): void;
}

/** The standard streams, so that a test can run the command in its own process. */
export interface Io {
  readonly stdin: AsyncIterable<Uint8Array> & { readonly isTTY?: boolean };
  readonly stdout: Output;
  readonly stderr: Output;
  /** Has Ctrl-C call `listener` and not end the process, until the function that it gives is called. */
  onInterrupt?(listener: () => void): () => void;
}
