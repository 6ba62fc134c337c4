import type { Run } from './protocol.js';

/** The rows that only one of two runs emitted, in whichever batch. Undefined if either has more than the page was given. */
export function outputDifference(before: Run, after: Run): { lost: string[]; gained: string[] } | undefined {
  const outputs = [before, after].map(({ batches }) => batches.map(({ output }) => output));
  if (outputs.flat().some(({ rows, count }) => count > rows.length)) return undefined;
  const [old, now] = outputs.map((all) =>
    all.flatMap(({ columns, rows }) =>
      rows.map((cells) => cells.map((cell, at) => `${columns[at]}:\u00a0${cell}`).join(', ')),
    ),
  );
  return { lost: without(old!, now!), gained: without(now!, old!) };
}

/** A row that comes twice counts twice. */
function without(rows: readonly string[], others: readonly string[]): string[] {
  const counts = new Map<string, number>();
  for (const row of others) counts.set(row, (counts.get(row) ?? 0) + 1);
  return rows.filter((row) => counts.set(row, (counts.get(row) ?? 0) - 1).get(row)! < 0);
}
