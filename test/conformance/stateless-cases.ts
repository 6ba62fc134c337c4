// Questions about applyInPandas and cogroup. The function reports what it was given, unless the case says what it returns.
import fc from 'fast-check';
import { applyInPandas, cogroup, TwsError } from 'tws-tester';

const keyPart = fc.constantFrom(null, '', 'a', 'b', 'c');
const side = (first: string, second: string, keyCount: number) =>
  fc.array(fc.tuple(keyPart, keyPart), { maxLength: 8 }).map((keys) => ({
    schema: `${first} string, id long, ${second} string`,
    groupBy: [first, second].slice(0, keyCount),
    rows: keys.map(([a, b], id) => [a, id, b]),
  }));

const random = fc
  .constantFrom(1, 1, 2, 0)
  .chain((keyCount) =>
    fc.oneof(
      { weight: 3, arbitrary: fc.tuple(side('k', 'j', keyCount), side('x', 'y', keyCount)) },
      { weight: 1, arbitrary: fc.tuple(side('k', 'j', keyCount)) },
    ),
  );

const one = { schema: 'k string, id long', groupBy: ['k'], rows: [['a', 0]] };
const returning = (returns) => ({ sides: [one], output: 'id long, mean double', returns });

export const statelessQuestions = (seed: number) => [
  ...fc
    .sample(random, { seed, numRuns: 40, unbiased: true })
    .map((sides) => ({ sides, output: 'call string' })),
  { sides: [one, { ...one, groupBy: ['k', 'id'] }], output: 'call string' },
  ...[
    { mean: [0.5, 2], id: [1, 2] },
    {},
    { id: [], mean: [] },
    { id: [], median: [] },
    { id: [1] },
    { id: [1], maen: [1] },
    { id: [1], mean: [1], extra: [1] },
    { id: [1], mean: ['text'] },
    [1, 2],
    null,
  ].map(returning),
];

export function playStateless({ sides, output: outputStructType, ...question }) {
  const func = (key, ...frames) =>
    'returns' in question
      ? question.returns
      : { call: [JSON.stringify([key, frames.map((frame) => [Object.keys(frame), frame.id])])] };
  const [left, right] = sides;
  try {
    if (!right)
      return applyInPandas(left.rows, {
        groupBy: left.groupBy,
        inputStructType: left.schema,
        func,
        outputStructType,
      });
    const groupBy = { left: left.groupBy, right: right.groupBy };
    return cogroup(left.rows, right.rows, {
      groupBy,
      leftStructType: left.schema,
      rightStructType: right.schema,
      func,
      outputStructType,
    });
  } catch (error) {
    if (error instanceof TwsError) return { error: [error.condition] };
    throw error;
  }
}
