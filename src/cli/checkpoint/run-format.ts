// The file of `run --checkpoint`. docs/reference/command.md describes it.
// A change here needs a new version and a migration.
import { digest, unseal, type Sealed } from '../../engine/checkpoint/seal.js';
import { TwsError } from '../../support/tws-error.js';
import { isPlainObject } from '../../support/value-kinds.js';
import { badInput } from '../command-error.js';
import type { SavedSchema } from './saved-schema.js';

const FORMAT = 'tws-tester run';
const VERSION = 2;

/** How far one input has been read. */
export interface InputPosition {
  /** From the checkpoint's folder, or null for a pipe. */
  readonly path: string | null;
  readonly rows: number;
  /** The digest of the first row alone. */
  readonly firstRow: string;
  readonly digest: string;
}

export interface SavedInput extends InputPosition {
  /** Null for a source without a name. */
  readonly source: string | null;
}

export interface SavedRun {
  readonly inputs: readonly SavedInput[];
  /** Null if the job has its own, or has seen no rows. */
  readonly inferredSchema: SavedSchema | null;
  readonly checkpoint: Sealed;
}

const idOf = ({ inputs, inferredSchema, checkpoint }: SavedRun): string =>
  digest({ inputs, inferredSchema, checkpointId: checkpoint.id });

export function runToText(run: SavedRun): string {
  const { inputs, inferredSchema, checkpoint } = run;
  return `${JSON.stringify({ format: FORMAT, version: VERSION, id: idOf(run), inputs, inferredSchema, checkpoint })}\n`;
}

/** Takes the command's file, or the JSON of a tester's checkpoint. */
export function runFromText(name: string, text: string): SavedRun {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    throw text.includes('"tws-tester') && /^\s*\{/.test(text)
      ? badInput(`${name} is truncated or damaged: it is not whole JSON. Use a whole copy.`)
      : notACheckpoint(name);
  }
  try {
    if (!isPlainObject(json) || json.format !== FORMAT)
      return { inputs: [], inferredSchema: null, checkpoint: unseal(isPlainObject(json) ? json : null) };
    if (typeof json.version === 'number' && json.version > VERSION) {
      throw badInput(
        `${name} has format version ${json.version}, but this tws-tester reads up to ${VERSION}. Upgrade tws-tester.`,
      );
    }
    const run = { ...json, checkpoint: unseal(json.checkpoint) } as unknown as SavedRun;
    const isVersion1 = json.version === 1;
    // The id does not cover the version, but the inputs show it.
    const isWhole =
      json.id === idOf(run) && run.inputs.every((input) => Object.hasOwn(input, 'source') !== isVersion1);
    if (isWhole && json.version === VERSION) return run;
    // Version 1 had one source, without a name.
    if (isWhole && isVersion1)
      return { ...run, inputs: run.inputs.map((input) => ({ ...input, source: null })) };
    throw badInput(`${name} was edited or damaged: its contents do not match its id. Use the original.`);
  } catch (error) {
    if (!(error instanceof TwsError)) throw error;
    throw error.condition.endsWith('NOT_A_CHECKPOINT')
      ? notACheckpoint(name)
      : badInput(`${name}: ${error.message}`);
  }
}

export function notACheckpoint(name: string): Error {
  return badInput(
    `${name} is not a checkpoint, and is left as it is. Name a file that run --checkpoint wrote, or a new one.`,
  );
}
