import { statSync } from 'node:fs';
import { startOf } from '../checkpoint/read-run.js';
import { badInput, reasonOf, usageError } from '../command-error.js';
import { replaceFile } from '../replace-file.js';
import { targetPath } from '../target-path.js';

/** The file of `--timeline`. It replaces only an HTML page, and so never the job, an input or a checkpoint. */
export class TimelineFile {
  private readonly path: string;

  constructor(
    readonly name: string,
    /** The real paths of the files that the run reads or writes. */
    taken: readonly (string | undefined)[],
  ) {
    this.path = targetPath('--timeline', name);
    const stats = statSync(this.path, { throwIfNoEntry: false });
    const isFree = !stats || (stats.isFile() && /^\s*(<!doctype html|$)/i.test(startOf(this.path)));
    if (!isFree || taken.includes(this.path))
      throw usageError(
        `--timeline would overwrite ${name}, which is not a timeline. Name a new file, such as page.html.`,
      );
  }

  write(html: string): void {
    try {
      replaceFile(this.path, html);
    } catch (error) {
      throw badInput(`Cannot write ${this.name}: ${reasonOf(error)}.`);
    }
  }
}
