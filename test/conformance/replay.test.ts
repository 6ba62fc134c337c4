import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Comparison } from './compare.js';
import { generateQueries } from './generate.js';
import { playQuery } from './play.js';
import { readRecording, recordingNames } from './recordings.js';
import { writtenGroupQueries } from './written-group-queries.js';
import { writtenQueries } from './written-queries.js';

const recordings = recordingNames('queries').map((name) => ({ name, ...readRecording(name) }));
const asJson = (value) => JSON.parse(JSON.stringify(value));
const differencesDoc = readFileSync(
  new URL('../../docs/reference/spark-differences.md', import.meta.url),
  'utf8',
);

describe.each(recordings)('$name, from Spark $sparkVersion', ({ seed, cases }) => {
  test('holds the queries that are asked today', () => {
    const { api } = cases[0][0].runs[0];
    const written = api ? writtenGroupQueries : writtenQueries;
    const queries = seed === null ? written : generateQueries(seed, cases.length, 12, api);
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

test.each([
  [undefined, 300, 5000],
  ['groups', 100, 2000],
  ['frames', 30, 1000],
])(
  'the generated recordings for the api %s hold %d scenarios and %d operations, and none ends early',
  (api, leastScenarios, leastOperations) => {
    const results = recordings
      .filter(({ seed, cases }) => seed !== null && cases[0][0].runs[0].api === api)
      .flatMap(({ cases }) => cases.map(([, spark]) => spark));
    const callsOf = (runs) =>
      runs
        .flatMap((run) => run.batches.flatMap((batch) => Object.values(batch.calls).flat()))
        .filter((call) => call.key);
    const scenarios = results.flatMap((runs) => [
      ...new Set(callsOf(runs).map((call) => JSON.stringify(call.key))),
    ]);
    expect(scenarios.length).toBeGreaterThanOrEqual(leastScenarios);
    expect(results.flatMap(callsOf).flatMap((call) => call.results).length).toBeGreaterThanOrEqual(
      leastOperations,
    );
    expect(results.flat().filter((run) => run.error)).toEqual([]);
  },
);
