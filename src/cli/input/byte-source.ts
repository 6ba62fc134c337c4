import { randomUUID } from 'node:crypto';
import { open, realpath, unlink, type FileHandle } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { badInput, reasonOf, usageError } from '../command-error.js';
import type { Io } from '../io.js';

const CHUNK_BYTES = 64 * 1024;

/** A file or a pipe, which can be read from its start a second time. */
export class ByteSource {
  /** How far the latest pass has come. */
  bytesRead = 0;
  private spooledBytes = 0;

  private constructor(
    /** As messages show it. */
    readonly name: string,
    /** The real path and the size of a regular file. */
    readonly file: { readonly path: string; readonly size: number } | undefined,
    /** The file, or else the spool that holds what a first pass took from the pipe. */
    private handle: FileHandle | undefined,
    private readonly pipe?: AsyncIterator<Uint8Array>,
  ) {}

  static async open(path: string | undefined, io: Io): Promise<ByteSource> {
    if (path === undefined && io.stdin.isTTY)
      throw usageError('There is no input. Name a file after the job, or pipe rows in.');
    if (path === undefined || path === '-')
      return new ByteSource('standard input', undefined, undefined, io.stdin[Symbol.asyncIterator]());
    try {
      const handle = await open(path);
      const stats = await handle.stat();
      return stats.isFile()
        ? new ByteSource(path, { path: await realpath(path), size: stats.size }, handle)
        : new ByteSource(path, undefined, undefined, chunksOf(handle));
    } catch (error) {
      throw badInput(`Cannot read ${path}: ${reasonOf(error)}.`);
    }
  }

  /** From the start. Unless `willReadAgain`, this is the last pass. */
  async *read(willReadAgain: boolean): AsyncGenerator<Buffer> {
    this.bytesRead = 0;
    try {
      while (this.handle) {
        const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
        const { bytesRead } = await this.handle.read(buffer, 0, CHUNK_BYTES, this.bytesRead);
        if (bytesRead === 0) break;
        this.bytesRead += bytesRead;
        yield buffer.subarray(0, bytesRead);
      }
      for (let next; this.pipe && !(next = await this.pipe.next()).done;) {
        const bytes = Buffer.from(next.value);
        if (willReadAgain) await this.spool(bytes);
        this.bytesRead += bytes.length;
        for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
      }
    } catch (error) {
      throw badInput(`Cannot read ${this.name}: ${reasonOf(error)}.`);
    }
  }

  async close(): Promise<void> {
    await this.handle?.close();
    await this.pipe?.return?.();
  }

  private async spool(bytes: Buffer): Promise<void> {
    if (!this.handle) {
      const path = join(tmpdir(), `tws-tester-${randomUUID()}`);
      this.handle = await open(path, 'wx+', 0o600);
      // Without a name, it cannot outlive a kill.
      await unlink(path);
    }
    for (let at = 0; at < bytes.length;) {
      const { bytesWritten } = await this.handle.write(bytes, at, bytes.length - at, this.spooledBytes);
      at += bytesWritten;
      this.spooledBytes += bytesWritten;
    }
  }
}

/** A stream would read ahead, and Node cannot exit while a read waits on a silent pipe. */
async function* chunksOf(pipe: FileHandle): AsyncGenerator<Uint8Array> {
  try {
    for (;;) {
      const { buffer, bytesRead } = await pipe.read(Buffer.allocUnsafe(CHUNK_BYTES), 0, CHUNK_BYTES, null);
      if (bytesRead === 0) return;
      yield buffer.subarray(0, bytesRead);
    }
  } finally {
    await pipe.close();
  }
}
