import { existsSync, statSync } from 'node:fs';
import { dirname, relative, sep } from 'node:path';
import { badInput, reasonOf } from '../command-error.js';
import { removeLeftovers, replaceFile } from '../replace-file.js';
import { targetPath } from '../target-path.js';
import { Lock } from './lock.js';
import { readRun } from './read-run.js';
import { runToText, type SavedRun } from './run-format.js';

/** The file of `--checkpoint`. Opening one that holds anything else fails, so that is never overwritten. */
export class CheckpointFile {
  /** What it held at the start. */
  readonly saved: SavedRun | undefined;
  private stamp: string | undefined;

  private constructor(
    readonly name: string,
    readonly path: string,
    private readonly lock: Lock,
  ) {
    this.stamp = this.currentStamp();
    this.saved = existsSync(name) ? readRun(name) : undefined;
    removeLeftovers(path);
  }

  /** No other run can open it until `close`. */
  static async open(name: string): Promise<CheckpointFile> {
    const path = targetPath('--checkpoint', name);
    const lock = await Lock.take(path).catch((error: unknown) => {
      throw badInput(`Cannot lock ${name}: ${reasonOf(error)}.`);
    });
    if (typeof lock === 'number')
      throw badInput(
        `Another run, in process ${lock}, is using ${name}. Wait for it to end, or give each run its own checkpoint.`,
      );
    try {
      return new CheckpointFile(name, path, lock);
    } catch (error) {
      lock.release();
      throw error;
    }
  }

  close(): void {
    this.lock.release();
  }

  /** How the file refers to an input, so that the two can be moved together. */
  pathTo(input: string): string {
    return relative(dirname(this.path), input).replaceAll(sep, '/');
  }

  write(run: SavedRun): void {
    const text = runToText(run);
    if (this.currentStamp() !== this.stamp)
      throw badInput(
        `Something else changed ${this.name} during this run, so it is left as it is. Give each run its own checkpoint.`,
      );
    try {
      replaceFile(this.path, text);
    } catch (error) {
      throw badInput(`Cannot save ${this.name}: ${reasonOf(error)}. It is as it was before.`);
    }
    this.stamp = this.currentStamp();
  }

  private currentStamp(): string | undefined {
    const stats = statSync(this.path, { throwIfNoEntry: false });
    return stats && `${stats.ino} ${stats.size} ${stats.mtimeMs}`;
  }
}
