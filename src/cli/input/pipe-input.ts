import { closeSync, constants, createReadStream, openSync, unlinkSync, writeFileSync } from 'node:fs';
import { Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Interrupted, type Interruption } from '../interruption.js';
import { cannotRead, CHUNK_BYTES, chunkAt, type CommandInput } from './file-input.js';

/** A pipe, which can be read from its start a second time. */
export class PipeInput implements CommandInput {
  readonly file = undefined;
  bytesRead = 0;
  private pipe: AsyncIterator<Uint8Array> | undefined;
  /** Holds what earlier passes took from the pipe. */
  private spool: number | undefined;

  constructor(
    readonly name: string,
    private readonly open: () => AsyncIterable<Uint8Array>,
    private readonly interruption: Interruption,
  ) {}

  async *read(willReadAgain: boolean): AsyncGenerator<Uint8Array> {
    this.bytesRead = 0;
    try {
      for (let chunk; this.spool !== undefined && (chunk = chunkAt(this.spool, this.bytesRead)).length > 0;) {
        this.bytesRead += chunk.length;
        yield chunk;
        await this.interruption.check();
      }
      this.pipe ??= this.open()[Symbol.asyncIterator]();
      for (let next; !(next = await this.interruption.during(this.pipe.next())).done;) {
        const bytes = next.value;
        if (willReadAgain) writeFileSync((this.spool ??= namelessFile()), bytes);
        this.bytesRead += bytes.length;
        for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
      }
    } catch (error) {
      throw error instanceof Interrupted ? error : cannotRead(this.name, error);
    }
  }

  close(): void {
    if (this.spool !== undefined) closeSync(this.spool);
    this.spool = undefined;
    // It would wait for a read that is under way, which a silent pipe never ends.
    this.pipe?.return?.().catch(() => {});
  }
}

/** A pipe with a name is read as a socket, because Node cannot exit while a read of a file waits. */
export function openSpecialFile(path: string, isPipe: boolean): AsyncIterable<Uint8Array> {
  if (!isPipe || process.platform !== 'linux') return createReadStream(path);
  // On Linux such a descriptor waits for its first writer, without blocking the process.
  return new Socket({ fd: openSync(path, constants.O_RDONLY | constants.O_NONBLOCK), writable: false });
}

/** Without a name, it cannot outlive a kill. */
function namelessFile(): number {
  const path = join(tmpdir(), `tws-tester-${crypto.randomUUID()}`);
  const descriptor = openSync(path, 'wx+', 0o600);
  unlinkSync(path);
  return descriptor;
}
