import { fdatasyncSync, fstatSync, writeFileSync } from 'node:fs';
import { codeOf } from '../command-error.js';
import type { Output } from '../io.js';

const DESCRIPTOR = 1;

/** Standard output, on which a write succeeds only if all of it is written. */
export function standardOutput(): Output {
  const { stdout } = process;
  const stats = fstatSync(DESCRIPTOR, { bigint: true });
  if (!stats.isFile())
    return { write: stdout.write.bind(stdout), isTTY: stdout.isTTY, columns: stdout.columns };
  return {
    file: stats,
    // To a file, Node's stream writes once and ignores how much of it got there.
    write(text, done) {
      try {
        writeFileSync(DESCRIPTOR, Buffer.from(text));
      } catch (error) {
        return done?.(error as Error);
      }
      done?.();
    },
    flush() {
      try {
        fdatasyncSync(DESCRIPTOR);
      } catch (error) {
        // Some file systems cannot.
        if (!['EINVAL', 'ENOTSUP', 'EPERM'].includes(codeOf(error) ?? '')) throw error;
      }
    },
  };
}
