import { ON_ALL } from '../inspect/focus.js';
import { toRowArray } from '../schema/frames/frame.js';
import { counted } from '../schema/show/phrases.js';
import { valueTable } from '../schema/show/value-table.js';
import { invalidArgument } from '../support/arguments.js';
import { isArray } from '../support/value-kinds.js';
import { internalsOf, trackOutputs } from '../testers/internals.js';
import { unpairedRows } from './pair-rows.js';
import { equalsOf, withContext, type MatcherContext, type MatcherResult } from './report.js';

const sources = trackOutputs();

export function toEqualRows(this: MatcherContext, actual: unknown, rows: Iterable<unknown>): MatcherResult {
  if (!isArray(actual))
    throw invalidArgument(
      'The subject of toEqualRows',
      'an array of rows (toRows turns a frame into one)',
      actual,
    );
  const { missing, extra } = unpairedRows(
    actual,
    toRowArray('The argument of toEqualRows', rows),
    equalsOf(this),
  );
  const pass = missing.length + extra.length === 0;
  const table = (title: string, part: readonly unknown[]): string =>
    part.length === 0 ? '' : `\n\n${title}\n${valueTable(part)}`;
  const headline = (): string =>
    pass
      ? `Expected other rows, but they are the same ${counted(actual.length, 'row')}.${table('Rows:', actual)}`
      : `The rows differ: ${missing.length} missing, ${extra.length} extra.${table('Missing:', missing)}${table('Extra:', extra)}`;
  return {
    pass,
    message: () => withContext(headline(), internalsOf(sources.get(actual)), ON_ALL),
  };
}
