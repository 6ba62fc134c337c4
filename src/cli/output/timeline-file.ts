import { statSync } from 'node:fs';
import { badInput, reasonOf, usageError } from '../command-error.js';
import { removeLeftovers, replaceFile } from '../replace-file.js';
import { startOf } from '../start-of.js';
import { targetPath } from '../target-path.js';

const TIMELINE_OR_EMPTY = /^(<!doctype html>.*<title>Timeline<\/title>|$)/s;

/** The file of `--timeline`. It replaces only an earlier timeline. */
export class TimelineFile {
  readonly path: string;

  constructor(
    readonly name: string,
    checkpointPath: string | undefined,
  ) {
    this.path = targetPath('--timeline', name);
    const stats = statSync(this.path, { throwIfNoEntry: false });
    const isFree = !stats || (stats.isFile() && TIMELINE_OR_EMPTY.test(startOf(this.path)));
    if (!isFree || this.path === checkpointPath)
      throw usageError(
        `--timeline would overwrite ${name}, which is not a timeline. Name a new file, such as page.html.`,
      );
  }

  write(html: string): void {
    try {
      removeLeftovers(this.path);
      replaceFile(this.path, html);
    } catch (error) {
      throw badInput(`Cannot write ${this.name}: ${reasonOf(error)}.`);
    }
  }
}
