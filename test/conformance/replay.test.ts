import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Comparison } from './compare.js';
import { generateQueries } from './generate.js';
import { playQuery } from './play.js';
import { readRecording, recordingNames } from './recordings.js';
import { WRITTEN } from './written-sets.js';

const recordings = recordingNames('queries').map((name) => ({ name, ...readRecording(name) }));
const asJson = (value) => JSON.parse(JSON.stringify(value));
const apiOf = ([[{ runs }]]) => (runs[0].method ? 'scala' : runs[0].api);
const differencesDoc = readFileSync(
  new URL('../../docs/reference/spark-differences.md', import.meta.url),
  'utf8',
);

describe.each(recordings)('$name, from Spark $sparkVersion', ({ name, seed, cases }) => {
  test('holds the queries that are asked today', () => {
    const queries = seed === null ? WRITTEN[name] : generateQueries(seed, cases.length, 12, apiOf(cases));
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
  ['scala', 200, 3000],
])(
  'the generated recordings for the api %s hold %d scenarios and %d operations, and none ends early',
  (api, leastScenarios, leastOperations) => {
    const results = recordings
      .filter(({ seed, cases }) => seed !== null && apiOf(cases) === api)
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
