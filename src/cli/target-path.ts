import { accessSync, constants, existsSync, realpathSync } from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import { reasonOf, usageError } from './command-error.js';

/** Where a flag's file really is, behind any link. It fails now, before the run, if nothing can be written there. */
export function targetPath(flag: string, given: string): string {
  if (given === '' || given === '-' || /[\\/]$/.test(given))
    throw usageError(`${flag} needs the name of a file.`);
  try {
    const path = existsSync(given)
      ? realpathSync(given)
      : join(realpathSync(dirname(given)), basename(given));
    // The separator makes it fail where a file stands in for the folder.
    accessSync(dirname(path) + sep, constants.W_OK);
    return path;
  } catch (error) {
    throw usageError(
      `Cannot write ${flag} ${given}: ${reasonOf(error)}. Name a file in a folder that you can write to.`,
    );
  }
}
