import { createHash } from 'node:crypto';
import { existsSync, realpathSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { Notes } from '../../ingest/notes.js';
import { bundleFiles } from '../../playground/node/bundle-files.js';
import { LIMITS, type InputFile, type PlayFlags, type Project } from '../../playground/project.js';
import { showValue } from '../../support/show-value.js';
import { usageError } from '../command-error.js';
import type { CommandInput } from '../input/file-input.js';
import { listInputs } from '../input/list-inputs.js';
import { Interruption } from '../interruption.js';
import type { Io } from '../io.js';
import { checkModule } from '../load-job.js';
import { zoneOfFlag } from '../zone-flag.js';

/** The user's job and inputs. They are only ever read, and the job runs only in the page. */
export class OwnFiles {
  /** The real paths of all that the last reading used. */
  paths: readonly string[] = [];
  private readonly jobPath: string;
  /** A pipe can be read only once. */
  private readonly piped = new Map<string, Pick<InputFile, 'base64' | 'isCut'>>();

  constructor(
    job: string,
    private readonly args: readonly string[],
    private readonly flags: PlayFlags,
    private readonly io: Io,
  ) {
    checkModule(job);
    this.jobPath = realpathSync(job);
    if (flags.timeZone !== undefined) zoneOfFlag(flags.timeZone);
    if (flags.encoding !== undefined) checkWebEncoding(flags.encoding);
  }

  async read(): Promise<Project> {
    const notes: string[] = [];
    const { paths, ...code } = await bundleFiles(this.jobPath);
    const settings = {
      io: this.io,
      notes: new Notes((note) => notes.push(note)),
      interruption: new Interruption(this.io),
      written: [],
    };
    const given = this.args.map(splitArgument);
    const sources = [...new Set(given.map(({ source }) => source))];
    const used = [...paths, ...given.map(({ path }) => resolve(path))];
    const inputs: InputFile[] = [];
    for (const source of sources) {
      const own = given.flatMap((each) => (each.source === source ? each.path : []));
      const listed = listInputs(own, settings);
      used.push(...listed.flatMap(({ file }) => file?.path ?? []));
      inputs.push(...(await this.readStart(listed, source, Math.floor(LIMITS.bytes / sources.length))));
    }
    this.paths = used;
    const id = createHash('sha256').update(this.jobPath).digest('hex').slice(0, 16);
    return { id, title: basename(this.jobPath), ...code, inputs, flags: this.flags, notes };
  }

  private async readStart(
    inputs: CommandInput[],
    source: string | undefined,
    room: number,
  ): Promise<InputFile[]> {
    const files: InputFile[] = [];
    for (const input of inputs) {
      const start = this.piped.get(input.name) ?? (await startOf(input, room));
      if (!input.file) this.piped.set(input.name, start);
      // A handout should not tell where its files lay.
      files.push({
        name: basename(input.name),
        source,
        partition: input.partition && [...input.partition],
        ...start,
      });
      room -= Buffer.byteLength(start.base64, 'base64');
      if (start.isCut) break;
    }
    return files;
  }
}

async function startOf(input: CommandInput, room: number): Promise<Pick<InputFile, 'base64' | 'isCut'>> {
  const chunks: Uint8Array[] = [];
  try {
    for await (const chunk of input.read(false)) if (chunks.push(chunk) && input.bytesRead > room) break;
  } finally {
    input.close();
  }
  return { base64: Buffer.concat(chunks).toString('base64', 0, room), isCut: input.bytesRead > room };
}

/** Only the page knows the job's sources, so it checks the name. */
function splitArgument(argument: string): { source: string | undefined; path: string } {
  const [, source, path] = (!existsSync(argument) && /^([^=/\\]+)=(.+)$/s.exec(argument)) || [];
  return { source, path: path ?? argument };
}

function checkWebEncoding(encoding: string): void {
  try {
    new TextDecoder(encoding);
  } catch {
    throw usageError(
      `--encoding ${showValue(encoding)} is not an encoding that a browser knows. Give one such as utf-8, windows-1250 or shift_jis.`,
    );
  }
}
