import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readRecording, recordingNames } from '../recordings.js';
import { WholeComparison } from './compare.js';
import { recordedDeparture } from './departures.js';
import { generateWholeQueries } from './generate.js';
import { playWholeQuery } from './play.js';
import { writtenScalaWholeQueries } from './written-scala.js';
import { writtenWholeQueries } from './written.js';

const recordings = recordingNames('whole').map((name) => ({ name, ...readRecording(name) }));
const docs = ['reference/spark-differences', 'evidence/spark-comparison']
  .map((name) => readFileSync(new URL(`../../../docs/${name}.md`, import.meta.url), 'utf8'))
  .join('');

describe.each(recordings)('$name, from Spark $sparkVersion', ({ name, seed, cases }) => {
  test('holds the queries that are asked today', () => {
    const written = name.endsWith('scala') ? writtenScalaWholeQueries : writtenWholeQueries;
    const queries = seed === null ? written : generateWholeQueries(seed, cases.length);
    expect(cases.map(([query]) => query)).toEqual(JSON.parse(JSON.stringify(queries)));
  });

  test.each(cases.map(([query, spark]) => [query.name, query, spark]))('%s', (_, query, spark) => {
    const { differences } = new WholeComparison().add(query, spark, playWholeQuery(query));
    if (recordedDeparture(query)) {
      expect(differences).not.toEqual([]);
      expect(docs).toContain(`| ${recordedDeparture(query)}`);
    } else {
      expect(differences.slice(0, 3)).toEqual([]);
    }
  });
});

test('the generated recordings hold 150 queries, with every operator, and refusals at every stage', () => {
  const answers = recordings.flatMap(({ seed, cases }) =>
    seed === null ? [] : cases.map(([, spark]) => spark),
  );
  const reports = answers.flat().flatMap((run) => run.batches.flatMap((batch) => batch.progress));
  expect(answers.length).toBeGreaterThanOrEqual(150);
  expect(new Set(reports.map(({ operators }) => operators.length))).toEqual(new Set([1, 2, 3, 4]));
  expect(new Set(reports.flatMap(({ operators }) => operators.map(([name]) => name))).size).toBe(5);
  expect(new Set(answers.flat().flatMap((run) => run.stage ?? []))).toEqual(
    new Set(['build', 'start', 'batch']),
  );
});
