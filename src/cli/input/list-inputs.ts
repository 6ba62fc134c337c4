import { readdirSync, realpathSync, statSync, type BigIntStats } from 'node:fs';
import { join } from 'node:path';
import type { Input } from '../../ingest/input.js';
import type { Notes } from '../../ingest/notes.js';
import { usageError } from '../command-error.js';
import type { Interruption } from '../interruption.js';
import type { Io } from '../io.js';
import { cannotRead, FileInput, type CommandInput } from './file-input.js';
import { openSpecialFile, PipeInput } from './pipe-input.js';

// What Spark and this command keep beside data. Nobody takes those for rows, so they need no note.
const BOOKKEEPING = /^_SUCCESS$|^\..*\.(crc|tws-tester|lock)$/;
const PARTITION = /^([^=]+)=(.*)$/s;
const NULL_PARTITION = '__HIVE_DEFAULT_PARTITION__';

export interface ListingSettings {
  readonly io: Io;
  readonly notes: Notes;
  readonly interruption: Interruption;
  /** The real paths of the files that the run writes. */
  readonly written: readonly (string | undefined)[];
}

/** The files and pipes behind the arguments, in the order given. A folder stands for its files, in name order. */
export function listInputs(paths: readonly string[], settings: ListingSettings): CommandInput[] {
  if (paths.length === 0 && settings.io.stdin.isTTY)
    throw usageError('There is no input. Name a file after the job, or pipe rows in.');
  const listing = new Listing(settings);
  for (const path of paths.length > 0 ? paths : ['-']) listing.addArgument(path);
  return listing.inputs;
}

class Listing {
  readonly inputs: CommandInput[] = [];
  private readonly seen = new Set<string>();

  constructor(private readonly settings: ListingSettings) {}

  addArgument(path: string): void {
    const { io, interruption } = this.settings;
    if (path === '-') {
      this.addOnce(path, 'standard input');
      this.inputs.push(new PipeInput('standard input', () => io.stdin, interruption));
      return;
    }
    const stats = statsOf(path);
    if (stats.isDirectory()) this.addFolder(path, undefined);
    else if (!stats.isFile())
      this.inputs.push(new PipeInput(path, () => openSpecialFile(path, stats.isFIFO()), interruption));
    else if (this.isWritten(path, stats))
      throw usageError(`${path} is both read and written by this run. Write to another file.`);
    else this.addFile(path, stats, undefined);
  }

  private addFolder(folder: string, partition: Input['partition']): void {
    this.addOnce(realpathSync.native(folder), folder);
    const countBefore = this.inputs.length;
    for (const name of reading(folder, () => readdirSync(folder)).sort()) {
      if (BOOKKEEPING.test(name)) continue;
      const path = join(folder, name);
      const [, column, value = ''] = PARTITION.exec(name) ?? [];
      if (name.startsWith('.') || (name.startsWith('_') && column === undefined)) {
        this.skip(path, 'Spark takes such a name for hidden');
        continue;
      }
      const stats = statsOf(path);
      if (stats.isDirectory() && column !== undefined) {
        const cell = value === NULL_PARTITION ? null : unescaped(value);
        this.addFolder(path, new Map(partition).set(unescaped(column), cell));
      } else if (!stats.isFile()) this.skip(path, 'it is not a file, nor a folder with a name like day=1');
      else if (this.isWritten(path, stats)) this.skip(path, 'this run writes it');
      else this.addFile(path, stats, partition);
    }
    if (this.inputs.length === countBefore)
      this.settings.notes.add('empty folders', folder, () => `${folder} has no files to read.`);
  }

  private addFile(name: string, { size }: BigIntStats, partition: Input['partition']): void {
    const path = realpathSync.native(name);
    this.addOnce(path, name);
    this.inputs.push(
      new FileInput(name, { path, size: Number(size) }, partition, this.settings.interruption),
    );
  }

  private addOnce(identity: string, name: string): void {
    if (this.seen.has(identity)) throw usageError(`The inputs hold ${name} twice. Name each once.`);
    this.seen.add(identity);
  }

  private isWritten(path: string, { dev, ino }: BigIntStats): boolean {
    const { written, io } = this.settings;
    return (
      written.includes(realpathSync.native(path)) ||
      (io.stdout.file?.dev === dev && io.stdout.file.ino === ino)
    );
  }

  private skip(path: string, reason: string): void {
    this.settings.notes.add('skipped files', path, () => `${path} is skipped: ${reason}.`);
  }
}

const statsOf = (path: string): BigIntStats => reading(path, () => statSync(path, { bigint: true }));

function reading<T>(path: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw cannotRead(path, error);
  }
}

/** Spark writes the characters that a path cannot hold as in %2F. */
function unescaped(name: string): string {
  return name.replace(/%([0-7][\dA-F])/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}
