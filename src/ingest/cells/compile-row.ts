import type { Raw } from '../records/record.js';
import type { CellReader } from './atomic-reader.js';

export type ReadValues = (values: readonly Raw[], positions: readonly number[]) => Record<string, unknown>;

const MAX_FIELDS = 200;

/** Reads a struct with its fields written out, which V8 runs faster than a loop. Undefined where that cannot be done. */
export function compileRow(names: readonly string[], readers: readonly CellReader[]): ReadValues | undefined {
  // In an object literal, that name would set the prototype.
  if (names.length > MAX_FIELDS || names.includes('__proto__')) return undefined;
  const fields = names.map(
    (name, at) =>
      `${JSON.stringify(name)}: read${at}(positions[${at}] < 0 ? null : values[positions[${at}]])`,
  );
  const parameters = names.map((_, at) => `read${at}`);
  try {
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- Names enter the text only as JSON strings.
    const factory = new Function(...parameters, `return (values, positions) => ({ ${fields.join(', ')} });`);
    return (factory as (...readers: CellReader[]) => ReadValues)(...readers);
  } catch (error) {
    // A page's Content Security Policy can forbid it.
    if ((error as Error).name === 'EvalError') return undefined;
    throw error;
  }
}
