import {
  closeSync,
  fsyncSync,
  openSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { codeOf } from './command-error.js';

const temporaryName = (path: string, pid: number | string): string => `.${basename(path)}.${pid}.tws-tester`;

/** A kill or a power cut at any moment leaves either the old file or the new one. */
export function replaceFile(path: string, text: string): void {
  const temporary = join(dirname(path), temporaryName(path, process.pid));
  try {
    const descriptor = openSync(temporary, 'w', statSync(path, { throwIfNoEntry: false })?.mode);
    try {
      writeFileSync(descriptor, text);
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(temporary, path);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}

/** Removes what killed runs left of their attempts to replace this file. */
export function removeLeftovers(path: string): void {
  for (const name of readdirSync(dirname(path))) {
    const pid = /\.(\d+)\.tws-tester$/.exec(name)?.[1];
    if (pid && name === temporaryName(path, pid) && !isRunning(Number(pid)))
      rmSync(join(dirname(path), name), { force: true });
  }
}

export function isRunning(pid: number): boolean {
  try {
    // Signal 0 only asks.
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) !== 'ESRCH';
  }
}
