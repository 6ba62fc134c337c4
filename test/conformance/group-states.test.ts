import { isDeepStrictEqual } from 'node:util';
import { expect, test } from 'vitest';
import { groupStateQuestions, playGroupState, tooFarDeadlines } from './group-state-cases.js';
import { readRecording } from './recordings.js';

const { seed, cases } = readRecording('group-states');

test('the recording holds the questions that are asked today', () => {
  expect(cases.map(([question]) => question)).toEqual(groupStateQuestions(seed));
});

test.each(cases)('TestGroupState does what it does in Scala Spark, case %#', (question, spark) => {
  const ours = playGroupState(question);
  if (tooFarDeadlines.some((far) => isDeepStrictEqual(far, question))) {
    expect(ours[0][0]).toEqual({ error: expect.stringMatching(/^INVALID_(TIME|DURATION)$/) });
    expect(ours).not.toEqual(spark);
  } else {
    expect(ours).toEqual(spark);
  }
});
