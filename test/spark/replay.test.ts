import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Comparison } from './compare.js';
import { generateQueries } from './generate.js';
import { playQuery } from './play.js';
import { readRecording, recordingNames } from './recordings.js';
import { writtenQueries } from './written-queries.js';

const recordings = recordingNames('queries').map((name) => ({ name, ...readRecording(name) }));
const asJson = (value) => JSON.parse(JSON.stringify(value));
const differencesDoc = readFileSync(new URL('../../docs/spark-differences.md', import.meta.url), 'utf8');

describe.each(recordings)('$name, from Spark $sparkVersion', ({ seed, cases }) => {
  test('holds the queries that are asked today', () => {
    const queries = seed === null ? writtenQueries : generateQueries(seed, cases.length, 12);
    expect(cases.map(([query]) => query)).toEqual(asJson(queries));
  });

  test.each(cases.map(([query, spark]) => [query.name, query, spark]))('%s', (_, query, spark) => {
    const { differences } = new Comparison().add(query, spark, playQuery(query));
    if (query.differs) {
      expect(differences).not.toEqual([]);
      expect(differencesDoc).toContain(`| ${query.differs}`);
    } else {
      expect(differences.slice(0, 3)).toEqual([]);
    }
  });
});

test('the generated recordings hold at least 300 scenarios and 5,000 operations, and none ends early', () => {
  const results = recordings
    .filter(({ seed }) => seed !== null)
    .flatMap(({ cases }) => cases.map(([, spark]) => spark));
  const callsOf = (runs) =>
    runs
      .flatMap((run) => run.batches.flatMap((batch) => Object.values(batch.calls).flat()))
      .filter((call) => call.key);
  const scenarios = results.flatMap((runs) => [
    ...new Set(callsOf(runs).map((call) => JSON.stringify(call.key))),
  ]);
  expect(scenarios.length).toBeGreaterThanOrEqual(300);
  expect(results.flatMap(callsOf).flatMap((call) => call.results).length).toBeGreaterThanOrEqual(5000);
  expect(results.flat().filter((run) => run.error)).toEqual([]);
});
