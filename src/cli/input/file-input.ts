import { closeSync, openSync, readSync } from 'node:fs';
import type { Input } from '../../ingest/input.js';
import { badInput, reasonOf } from '../command-error.js';
import type { Interruption } from '../interruption.js';

export const CHUNK_BYTES = 64 * 1024;

/** An input of the command. */
export interface CommandInput extends Input {
  /** The real path and the size of a regular file. */
  readonly file: { readonly path: string; readonly size: number } | undefined;
  /** How far the latest pass has come. */
  readonly bytesRead: number;
  close(): void;
}

export const cannotRead = (name: string, error: unknown): Error =>
  badInput(`Cannot read ${name}: ${reasonOf(error)}.`);

export function chunkAt(descriptor: number, position: number): Uint8Array {
  const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
  return buffer.subarray(0, readSync(descriptor, buffer, 0, CHUNK_BYTES, position));
}

/** A regular file. It is open only while it is read, since a folder may hold more files than a process can open. */
export class FileInput implements CommandInput {
  bytesRead = 0;
  private descriptor: number | undefined;

  constructor(
    readonly name: string,
    readonly file: { readonly path: string; readonly size: number },
    readonly partition: Input['partition'],
    private readonly interruption: Interruption,
  ) {}

  async *read(willReadAgain: boolean): AsyncGenerator<Uint8Array> {
    this.bytesRead = 0;
    for (let chunk; (chunk = this.nextChunk()).length > 0;) {
      this.bytesRead += chunk.length;
      yield chunk;
      await this.interruption.check();
    }
    if (!willReadAgain) this.close();
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  private nextChunk(): Uint8Array {
    try {
      return chunkAt((this.descriptor ??= openSync(this.file.path, 'r')), this.bytesRead);
    } catch (error) {
      throw cannotRead(this.name, error);
    }
  }
}
