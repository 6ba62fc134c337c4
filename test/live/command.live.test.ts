// EXAMPLES=all plays every lesson. By default it is one, since each starts a Spark.
import { readdirSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { ensureEnvironment } from './python.js';
import { cli, expectFailure, lines, near, read, run, TOTALS } from '../unit/cli/support.js';

beforeAll(ensureEnvironment);

const lessons = readdirSync(near('../../../examples')).filter((name) => /^\d/.test(name));
const inAnyOrder = ({ rows }) => rows.map((row) => JSON.stringify(row)).sort();

test.each(process.env.EXAMPLES ? lessons : ['07-left-outer-join'])(
  '%s gives the same rows on both engines',
  async (lesson) => {
    const [job, events] = ['job.ts', 'events.csv'].map((name) => near(`../../../examples/${lesson}/${name}`));
    const play = (...flags) =>
      run(job, read(events), '--batch-size', '3', '--time-zone', 'Asia/Kathmandu', ...flags);
    const expected = inAnyOrder(await play());
    expect(expected).not.toEqual([]);
    expect(inAnyOrder(await play('--engine', 'spark'))).toEqual(expected);
  },
);

test('a job that throws on Spark keeps its earlier output, and shows its own stack', async () => {
  const flags = ['--engine', 'spark', '--batch-size', '1', '--format', 'csv'];
  const result = await cli(['run', TOTALS, ...flags], lines('user,amount', 'u1,2', 'u1,13'));
  expect(result.stdout).toMatch(/^user,total\r?\nu1,2\r?\n$/);
  expectFailure(result, 1, 'RangeError: unlucky amount', 'totals.ts:14');
});
