import { expect, test } from 'vitest';
import { readRecording } from './recordings.js';
import { playStateless, statelessQuestions } from './stateless-cases.js';

const { seed, cases } = readRecording('stateless');

test('the recording holds the questions that are asked today', () => {
  expect(cases.map(([question]) => question)).toEqual(statelessQuestions(seed));
});

test.each(cases)('applyInPandas and cogroup agree with Spark, case %#', (question, spark) => {
  // Where Spark fails without naming a condition, any of ours will do.
  expect(playStateless(question)).toEqual(
    spark.error?.length === 0 ? { error: [expect.any(String)] } : spark,
  );
});
