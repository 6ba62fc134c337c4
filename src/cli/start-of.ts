import { closeSync, openSync, readSync } from 'node:fs';

/** Enough of a file's text to tell what kind of file it is. */
export function startOf(path: string): string {
  const descriptor = openSync(path, 'r');
  try {
    const buffer = Buffer.alloc(1024);
    return buffer.toString('utf8', 0, readSync(descriptor, buffer));
  } finally {
    closeSync(descriptor);
  }
}
