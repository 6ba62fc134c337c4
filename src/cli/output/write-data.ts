import { badInput, codeOf, reasonOf } from '../command-error.js';
import type { Output } from '../io.js';

/** Whoever read standard output has gone. */
export class OutputClosed extends Error {}

/** Settles once the text has left the process, so a slow reader slows the run and memory stays flat. */
export function writeData(stdout: Output, text: string): Promise<void> {
  return new Promise((resolve, reject) => {
    stdout.write(text, (error) => {
      if (!error) resolve();
      else if (codeOf(error) === 'EPIPE') reject(new OutputClosed());
      else reject(cannotWrite(error));
    });
  });
}

export function flushData(stdout: Output): void {
  try {
    stdout.flush?.();
  } catch (error) {
    throw cannotWrite(error);
  }
}

function cannotWrite(error: unknown): Error {
  return badInput(`Cannot write the output: ${reasonOf(error)}. It may end in the middle of a row.`);
}
