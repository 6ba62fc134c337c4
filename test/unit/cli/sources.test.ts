import { basename } from 'node:path';
import { describe, expect, test } from 'vitest';
import { cli, expectFailure, file, folder, jobFile, lines, near, read, run, TOTALS } from './support.js';

const at = (time: string) => `2026-01-01T00:${time}Z`;
const visits = (...rows: [id: number, time: string][]) =>
  lines('id,ts', ...rows.map(([id, time]) => `${id},${at(time)}`));
const source = (name: string, steps = '') =>
  `tws.readStream('id long, ts timestamp', { name: '${name}' })${steps}`;
const unionOf = (steps = '', second = 'app') =>
  jobFile(`${source('web', steps)}.union(${source(second, steps)})`);
const UNTIMED = unionOf();
const VISITS = near('samples/two-sources.ts');
const WEB = file('web.csv', visits([1, '00:01'], [2, '00:02'], [3, '00:03'], [4, '00:09']));
const APP = file('app.csv', visits([5, '00:04'], [6, '00:05']));
const BOTH = [`web=${WEB}`, `app=${APP}`];

const idsOf = async (job: string, input: string, ...args: string[]) =>
  (await run(job, input, '--batch-size', '1', ...args)).rows.map(({ id }) => id);

describe('arguments', () => {
  test('a source takes files, folders and the pipe, in the order given', async () => {
    const parts = folder({ 'day=1/a.csv': visits([7, '00:00']) });
    const { rows, stderr } = await run(
      UNTIMED,
      visits([8, '00:00']),
      `app=${APP}`,
      'app=-',
      `app=${parts}/day=1`,
    );
    expect(rows.map(({ id }) => id)).toEqual([5, 6, 8, 7]);
    expect(stderr).toContain("The source 'web' has no input");
  });

  test.each([
    [[], 'There is no input'],
    [[WEB], 'does not say which source'],
    [[`wbe=${WEB}`], "no source 'wbe'"],
    [['web='], 'names no file'],
  ])('%j is refused with the list of sources', async (args, phrase) => {
    expectFailure(await cli(['run', UNTIMED, ...args]), 2, phrase, "'web', 'app'");
  });

  test('only one source can have the pipe', async () => {
    expectFailure(await cli(['run', UNTIMED, 'web=-', 'app=-']), 2, 'standard input twice');
  });

  test('a sole source may go without its name, and one without a name takes = as part of a path', async () => {
    expect(await idsOf(jobFile(source('web')), '', APP, `web=${WEB}`)).toEqual([5, 6, 1, 2, 3, 4]);
    expectFailure(await cli(['run', TOTALS, 'day=1']), 3, 'Cannot read day=1');
  });

  test('--time-unit may name a column that only one source has', async () => {
    const job = jobFile(`${source('web')}.select(['id']).union(tws.readStream('id long', { name: 'app' }))`);
    expect(await idsOf(job, 'id,ts\n1,5\n', 'web=-', '--time-unit', 'ts=s')).toEqual([1]);
  });
});

describe('rows are interleaved', () => {
  test('in turn, without a time', async () => {
    expect(await idsOf(UNTIMED, '', ...BOTH)).toEqual([1, 5, 2, 6, 3, 4]);
  });

  test('by processing time, or else by event time', async () => {
    const inOrder = [1, 2, 3, 5, 6, 4];
    expect(await idsOf(UNTIMED, '', ...BOTH, '--processing-time-column', 'ts')).toEqual(inOrder);
    expect(await idsOf(unionOf(`.withWatermark('ts', 0)`), '', ...BOTH)).toEqual(inOrder);
  });

  test('without loss, over files of many chunks', async () => {
    const ids = (first: number) => Array.from({ length: 4000 }, (_, index) => first + 2 * index);
    const args = ['web', 'app'].map(
      (name, first) =>
        `${name}=${file('in.csv', lines('id,ts', ...ids(first).map((id) => `${id},${1.7e12 + id}`)))}`,
    );
    const job = jobFile(`${source('web')}.union(${source('app')}).withWatermark('ts', 0).dropDuplicates()`);
    const { rows, stderr } = await run(job, '', ...args);
    expect(new Set(rows.map(({ id }) => id)).size).toBe(8000);
    expect(stderr).not.toContain('late');
  });
});

test('the end says which source holds the watermark back', async () => {
  const { stderr } = await run(VISITS, '', ...BOTH);
  expect(stderr).toContain(`the latest row from source 'app' was at ${at('00:05')}`);
});

test('late rows of sources that were read in turn come with that cause', async () => {
  const parsed = (name) => source(name, ".map((row) => row, 'id long, ts timestamp')");
  const job = jobFile(`${parsed('web')}.union(${parsed('app')}).withWatermark('ts', 0).dropDuplicates()`);
  // In turn, the rows at 00:02 and 00:03 come after the one at 00:04.
  const { stderr } = await run(job, '', ...BOTH, '--batch-size', '1');
  expect(stderr).toMatch(/Dropped 2 late rows.*\nThe sources were read in turn.*its own withWatermark/);
});

test('a failure names the lines of each source', async () => {
  const job = jobFile(`${source('web')}.union(${source('app')}).filter(() => { throw new Error('no'); })`);
  expectFailure(await cli(['run', job, ...BOTH]), 1, `lines 2 to 5 of ${WEB} and lines 2 to 3 of ${APP}`);
});

describe('--checkpoint', () => {
  test('knows rows by their source, and keeps those of a source that a run leaves out', async () => {
    const args = ['--checkpoint', file('s.json')];
    expect(await idsOf(UNTIMED, '', `web=${APP}`, ...args)).toEqual([5, 6]);
    expect(await idsOf(UNTIMED, '', `app=${APP}`, ...args)).toEqual([5, 6]);
    expect(await idsOf(UNTIMED, '', `web=${APP}`, `app=${APP}`, ...args)).toEqual([]);
    expect((await cli(['state', args[1]!])).stdout).toContain(`${basename(APP)}, for source 'app'`);
  });

  test('lets a sole source be renamed, but not one of several', async () => {
    const [one, two] = [file('one.json'), file('two.json')];
    await run(jobFile(source('web')), '', WEB, '--checkpoint', one);
    expect(await idsOf(jobFile(source('site')), '', WEB, '--checkpoint', one)).toEqual([]);
    await run(UNTIMED, '', ...BOTH, '--checkpoint', two);
    const result = await cli(['run', unionOf('', 'phone'), `phone=${APP}`, '--checkpoint', two]);
    expectFailure(result, 3, 'cannot resume', "'web', 'app'", "'web', 'phone'");
  });

  // The sample is never changed. It was saved from these rows, in web.csv beside it and from a pipe for app.
  test('format version 2 resumes with the positions of both sources and the state of both operators', async () => {
    const [web, app] = [visits([1, '00:10'], [2, '00:30']), visits([3, '00:20'])];
    const state = file('s.json', read(near('samples/version-2.json')));
    const more = file('more.csv', `${web}2,${at('00:40')}\n4,${at('00:50')}\n`);
    const { rows, stderr } = await run(VISITS, app, `web=${more}`, 'app=-', '--checkpoint', state, '--drain');
    expect(stderr).toContain('Read 2 rows');
    expect(rows).toEqual([{ window: { start: at('00:00'), end: at('01:00') }, visits: 4 }]);
  });
});
