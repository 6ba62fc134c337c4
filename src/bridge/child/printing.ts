import { writeSync } from 'node:fs';
import { Writable } from 'node:stream';

const pause = new Int32Array(new SharedArrayBuffer(4));

/** Returns once all is written. The pipe may be full, and another process may have made it non-blocking. */
export function writeWhole(fd: number, bytes: Uint8Array): void {
  for (let sent = 0; sent < bytes.length;) {
    try {
      sent += writeSync(fd, bytes, sent);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      Atomics.wait(pause, 0, 0, 1);
    }
  }
}

/**
 * Node's own streams leave what a pipe does not take at once to the event loop, which never runs here. They also
 * make the pipe non-blocking for the Python workers that share it.
 */
export function printSynchronously(): void {
  for (const [name, fd] of Object.entries({ stdout: 1, stderr: 2 })) {
    const stream = new Writable({
      write(bytes: Buffer, _encoding, done) {
        try {
          writeWhole(fd, bytes);
        } catch {
          // A log that nobody reads any more is no reason to fail a batch.
        }
        done();
      },
    });
    Object.defineProperty(process, name, { value: Object.assign(stream, { fd }), configurable: true });
  }
}
