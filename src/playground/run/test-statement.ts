import type { GivenRows } from '../../properties/sourced-rows.js';
import { Row } from '../../schema/rows/row.js';
import { rowEntries } from '../../schema/rows/row-entries.js';
import { toSource } from '../../schema/show/to-source.js';
import { isArray } from '../../support/value-kinds.js';

export interface TesterCall {
  readonly method: 'batch' | 'process' | 'drain';
  readonly rows: GivenRows;
  readonly options: { readonly processingTime: number } | undefined;
  readonly output: readonly unknown[];
}

/** The lines of a test that makes this call, and expects what it gave. */
export function testStatement({ method, rows, options, output }: TesterCall, isAwaited: boolean): string {
  const given = [isArray(rows) ? listText(rows) : sourcesText(rows)];
  if (options) {
    const { processingTime: ms } = options;
    given.push(toSource({ processingTime: ms >= 1e11 ? new Date(ms) : ms }));
  }
  const name = isAwaited ? `await stream.${method}Async` : `stream.${method}`;
  const call = `${name}(${method === 'drain' ? '' : given.join(', ')})`;
  return `output = ${call};\nexpect(output).toEqualRows(${listText(output)});`;
}

const block = (lines: string[]): string =>
  lines.map((line) => `\n${line},`.replaceAll('\n', '\n  ')).join('') + '\n';

function listText(rows: readonly unknown[]): string {
  const texts = rows.map((row) => toSource(row instanceof Row ? Object.fromEntries(rowEntries(row)) : row));
  return texts.length > 1 || (texts[0]?.length ?? 0) > 76 ? `[${block(texts)}]` : `[${texts.join('')}]`;
}

function sourcesText(bySource: Record<string, unknown[]>): string {
  const label = (name: string): string => (/^[a-z]\w*$/i.test(name) ? name : `[${toSource(name)}]`);
  const given = Object.entries(bySource).filter(([, rows]) => rows.length > 0);
  return `{${block(given.map(([name, rows]) => `${label(name)}: ${listText(rows)}`))}}`;
}
