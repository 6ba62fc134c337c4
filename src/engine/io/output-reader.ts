import { showValue, listNames } from '../../support/show-value.js';
import { TwsError } from '../../support/tws-error.js';
import { emittedBy, refuseAsyncResult } from '../../job/callback-checks.js';
import { isFrameLike, readFrame, rowsOf } from '../../schema/frames/frame.js';
import type { RowChecker } from '../../schema/rows/row-checker.js';

/** Drains what a callback returned into checked rows. */
export class OutputReader {
  constructor(private readonly checker: RowChecker | undefined) {}

  drain(callback: string, key: unknown, result: unknown, usesFrames: boolean, output: unknown[]): void {
    if (usesFrames) return this.drainFrames(callback, key, result, output);
    const rows = emittedBy(callback, result);
    if (this.checker) return copyRows(this.checker, callback, key, rows, output);
    for (const row of rows) output.push(row);
  }

  /** Returns the frame's columns, or else `expected` if it has none. */
  addFrame(
    what: string,
    frame: unknown,
    output: unknown[],
    expected = this.checker?.type.fieldNames(),
  ): string[] | undefined {
    const columns = readFrame(what, frame, 'UDF_RETURN_TYPE');
    const { names } = columns;
    if (names.length === 0) return expected;
    if (expected) checkColumns(what, names, expected);
    const { checker } = this;
    rowsOf(columns).forEach((row, index) =>
      output.push(checker ? checker.copy(row, () => `${what}, in its row ${index}`) : row),
    );
    return expected ?? [...names];
  }

  private drainFrames(callback: string, key: unknown, result: unknown, output: unknown[]): void {
    refuseAsyncResult(callback, result);
    // An Arrow or Arquero table is iterable, but over rows.
    if (isFrameLike(result)) {
      throw new TwsError(
        'UDF_RETURN_TYPE',
        `${callback} returned a bare frame for key ${showValue(key)}. Return an iterable of frames: put it in [ ], or yield it.`,
      );
    }
    const what = `A frame that ${callback} emitted for key ${showValue(key)}`;
    // Without a schema, a call's first frame sets the columns for the rest.
    let columns: string[] | undefined;
    for (const frame of emittedBy(callback, result)) columns = this.addFrame(what, frame, output, columns);
  }
}

function copyRows(
  checker: RowChecker,
  callback: string,
  key: unknown,
  rows: Iterable<unknown>,
  output: unknown[],
): void {
  const what = (): string => `A row that ${callback} emitted for key ${showValue(key)}`;
  for (const row of rows) output.push(checker.copy(row, what));
}

function checkColumns(what: string, names: readonly string[], expected: readonly string[]): void {
  const missing = expected.filter((name) => !names.includes(name));
  const unexpected = names.filter((name) => !expected.includes(name));
  if (missing.length + unexpected.length === 0) return;
  throw new TwsError(
    'RESULT_COLUMN_NAMES_MISMATCH',
    `${what} has the wrong columns. Missing: ${listNames(missing)}. Unexpected: ${listNames(unexpected)}. Give exactly ${listNames(expected)}.`,
  );
}
