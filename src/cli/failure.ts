import { fileURLToPath } from 'node:url';
import { inspect } from 'node:util';
import { TwsError } from '../support/tws-error.js';
import { CommandError, EXIT } from './command-error.js';

const EXIT_OF_CONDITION: Record<string, number> = {
  SPARK_SETUP: EXIT.missingTool,
  CANNOT_BUNDLE: EXIT.usage,
  SPARK_JOB_FAILED: EXIT.jobFailed,
};

// The folder of this package's code, whether it runs built or from source.
const OWN_CODE = fileURLToPath(new URL('.', import.meta.url)).replace(/cli[\\/]$/, '');
const FOREIGN_FRAME = /[( ]node:|node_modules[\\/](tws-tester|tsx|esbuild|commander)[\\/]|\(<anonymous>\)/;

/** What was thrown, with only those stack frames that are in the user's code. */
export function userStack(error: unknown): string {
  const text = error instanceof TwsError ? (error.stack ?? error.message) : inspect(error);
  const isNoise = (line: string): boolean =>
    /^\s+at /.test(line) && (line.includes(OWN_CODE) || FOREIGN_FRAME.test(line));
  return text
    .split('\n')
    .flatMap((line) => (!isNoise(line) ? [line] : line.endsWith(' {') ? ['{'] : []))
    .join('\n');
}

/** `when` continues "The job failed ...". An error that already has its exit code is kept. */
export function jobFailure(when: string, error: unknown): CommandError {
  if (error instanceof CommandError) return error;
  const exitCode = error instanceof TwsError ? EXIT_OF_CONDITION[error.condition.split('.')[0]!] : undefined;
  return exitCode === undefined
    ? new CommandError(EXIT.jobFailed, `The job failed ${when}.\n${userStack(error)}`)
    : new CommandError(exitCode, (error as TwsError).message);
}
