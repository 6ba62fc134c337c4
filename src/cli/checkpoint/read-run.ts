import { readFileSync, statSync } from 'node:fs';
import { badInput, reasonOf } from '../command-error.js';
import { startOf } from '../start-of.js';
import { notACheckpoint, runFromText, type SavedRun } from './run-format.js';

export function readRun(path: string): SavedRun {
  let text: string | undefined;
  try {
    // An input that was named by mistake may be too large to read whole.
    if (statSync(path).isFile() && /^\s*\{/.test(startOf(path))) text = readFileSync(path, 'utf8');
  } catch (error) {
    throw badInput(`Cannot read the checkpoint ${path}: ${reasonOf(error)}.`);
  }
  if (text === undefined) throw notACheckpoint(path);
  return runFromText(path, text.trimStart());
}
