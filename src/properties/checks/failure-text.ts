import { counted } from '../../schema/show/phrases.js';
import { gridLayout } from '../../schema/show/table-layout.js';
import { toSource } from '../../schema/show/to-source.js';
import type { Side } from './results.js';
import { toGivenRows, type SourcedBatch, type SourcedRow } from '../sourced-rows.js';
import { PROPERTIES, type Failure, type TrialSettings } from './trial.js';

const MAX_LINES = 30;

export function failureText(
  failure: Failure,
  stream: readonly SourcedBatch[],
  settings: TrialSettings,
  origin: string,
  isShrunk: boolean,
): string {
  const rowCount = stream.reduce((count, { rows }) => count + rows.length, 0);
  const lines = stream.flatMap(({ processingTime, rows }, index) =>
    (rows.length > 0 ? withoutRepeats(rows.map(rowText)) : ['(no rows)']).map((row) => [
      String(index),
      String(processingTime),
      row,
    ]),
  );
  const gap = ['', '', `(${lines.length - MAX_LINES} more lines, which the test below has)`];
  const input =
    lines.length > MAX_LINES + 1 ? lines.toSpliced(MAX_LINES / 2, lines.length - MAX_LINES, gap) : lines;
  return [
    `The property '${failure.check}' failed${origin}.\n${failure.reason}`,
    `Input, ${counted(rowCount, 'row')}${isShrunk ? '' : ' (shrinking stopped at its limit, so a smaller one may fail too)'}:\n${gridLayout(['batch', 'processing time', 'row'], input, false).trimEnd()}`,
    ...(failure.sides
      ? [`Results (a batch past the input only moves time on):\n${sideBySide(...failure.sides)}`]
      : []),
    `A test that fails in the same way, given your job:\n\n${pastedTest(failure, stream, settings)}`,
  ].join('\n\n');
}

function withoutRepeats(lines: readonly string[]): string[] {
  const runs: { line: string; count: number }[] = [];
  for (const line of lines) {
    if (runs.at(-1)?.line === line) runs.at(-1)!.count++;
    else runs.push({ line, count: 1 });
  }
  return runs.flatMap(({ line, count }) =>
    count > 2 ? `${line}, ${count} times` : Array<string>(count).fill(line),
  );
}

function rowText({ source, row }: SourcedRow): string {
  return (source === undefined ? '' : `${source}: `) + toSource(row);
}

/** Equal lines stand beside each other. The others are marked, and come first if there are too many to show. */
function sideBySide([leftTitle, left]: Side, [rightTitle, right]: Side): string {
  const unpaired = [...right];
  const rows = left.map((line) =>
    unpaired.includes(line) ? ['', line, unpaired.splice(unpaired.indexOf(line), 1)[0]!] : ['*', line, ''],
  );
  for (const row of rows) if (row[0] === '*') row[2] = unpaired.shift() ?? '';
  rows.push(...unpaired.map((line) => ['*', '', line]));
  const shown = rows.length > MAX_LINES ? rows.filter(([mark]) => mark === '*').slice(0, MAX_LINES) : rows;
  return (
    gridLayout(['', leftTitle, rightTitle], shown, false).trimEnd() +
    (shown.length < rows.length ? `\nand ${rows.length - shown.length} more` : '')
  );
}

function pastedTest({ check }: Failure, stream: readonly SourcedBatch[], settings: TrialSettings): string {
  const own =
    check === 'invariant' || check === 'reference' ? [functionOption(check, String(settings[check]))] : [];
  const options = [
    `properties: [${PROPERTIES.some((name) => name === check) ? `'${check}'` : ''}],`,
    ...(settings.compare === 'output' ? [] : [`compare: '${settings.compare}',`]),
    ...own,
    'batches: [',
    ...stream.map(
      (batch) =>
        `  ${toSource({ processingTime: batch.processingTime, rows: toGivenRows(settings.job, batch.rows) })},`,
    ),
    '],',
  ];
  return `test('${check}', () => {\n  checkJob(job, {\n${options.map((line) => `    ${line}\n`).join('')}  });\n});`;
}

/** A method's text already starts with its name. */
function functionOption(name: string, source: string): string {
  return new RegExp(`^\\*?\\s*${name}\\s*\\(`).test(source) ? `${source},` : `${name}: ${source},`;
}
