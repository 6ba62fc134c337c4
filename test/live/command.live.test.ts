// EXAMPLES=all plays every lesson. By default it is one, since each starts a Spark.
import { readdirSync } from 'node:fs';
import { basename } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { ensureEnvironment } from './python.js';
import { cli, expectFailure, lines, near, TOTALS } from '../unit/cli/support.js';

beforeAll(ensureEnvironment);

const lessons = readdirSync(near('../../../examples')).filter((name) => /^\d/.test(name));
function inAnyOrder({ code, stdout, stderr }) {
  expect(code, stderr).toBe(0);
  return stdout.split('\n').filter(Boolean).sort();
}

test.each(process.env.EXAMPLES ? lessons : ['07-left-outer-join'])(
  '%s gives the same rows on both engines',
  async (lesson) => {
    const folder = near(`../../../examples/${lesson}`);
    const inputs = readdirSync(folder)
      .filter((name) => name.endsWith('.csv'))
      .map((name) => `${name === 'events.csv' ? '' : `${basename(name, '.csv')}=`}${folder}/${name}`);
    const common = ['--batch-size', '3', '--time-zone', 'Asia/Kathmandu', '--format', 'jsonl'];
    const play = (...flags) => cli(['run', `${folder}/job.ts`, ...inputs, ...common, ...flags]);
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
