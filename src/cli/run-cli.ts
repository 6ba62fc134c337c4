import { CommanderError } from 'commander';
import { InputError } from '../ingest/input.js';
import { CommandError, EXIT } from './command-error.js';
import { Interrupted } from './interruption.js';
import type { Io } from './io.js';
import { bounded } from './output/bounded.js';
import { OutputClosed } from './output/write-data.js';
import { createProgram } from './program.js';

/** Runs the command with these arguments, and gives its exit code. */
export async function runCli(argv: readonly string[], io: Io): Promise<number> {
  try {
    await createProgram(io).parseAsync(argv, { from: 'user' });
    return EXIT.ok;
  } catch (error) {
    // Commander has printed its message already.
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.ok : EXIT.usage;
    // The reader has all that it wants, as with `| head`.
    if (error instanceof OutputClosed) return EXIT.ok;
    if (error instanceof Interrupted) return EXIT.interrupted;
    if (!(error instanceof CommandError || error instanceof InputError)) throw error;
    io.stderr.write(`error: ${bounded(error.message)}\n`);
    return error instanceof CommandError ? error.exitCode : EXIT.badInput;
  }
}
