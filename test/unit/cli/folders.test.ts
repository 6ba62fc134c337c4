import { renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  ALARMS,
  cli,
  ECHO,
  echoOf,
  expectFailure,
  file,
  folder,
  jobFile,
  near,
  run,
  TOTALS,
} from './support.js';

const part = (...rows: string[]) => ['user,amount', ...rows, ''].join('\n');
const totalsOf = async (...args: string[]) =>
  (await run(TOTALS, '', '--batch-size', '1', ...args)).rows.map(({ total }) => total);

describe('what PySpark 4.3.0 wrote with its default options', () => {
  const job = jobFile(`echoJob({
    groupBy: 'k',
    inputStructType: 'k string, v string, n long, t timestamp, d date, x double, m decimal(5,2), b boolean',
  })`);
  // The DataFrame that was written. As in Spark, an empty string comes back from CSV as null.
  const written = (empty: string | null) =>
    [
      'say "hi"',
      'C:\\tmp, x',
      'C:\\tmp',
      'ends, \\',
      'two\nlines',
      empty,
      null,
      '"',
      '\\"',
      '"Big" sale',
      'a\\',
      '\\\\srv\\x, y',
      '#x',
    ].map((v, n) => ({
      k: `k${n % 2}`,
      v,
      n,
      t: '2026-01-01T10:00:00.123Z',
      d: '2026-01-01',
      x: 1.5e10,
      m: '1.50',
      b: true,
    }));

  test.each([
    ['plain', ['--no-header', '--escape', '\\'], null],
    ['parts', ['--escape', '\\', '--verbatim'], null],
    ['json', [], ''],
  ])('%s is read with %j', async (name, flags, empty) => {
    const { rows, stderr } = await run(job, '', near(`samples/spark/${name}`), ...flags);
    expect(rows.sort((a, b) => a.n - b.n)).toEqual(written(empty));
    expect(stderr).not.toContain('note:');
  });

  test('without its flags, the message names them', async () => {
    expectFailure(await cli(['run', job, near('samples/spark/plain')]), 3, '--no-header');
    expectFailure(await cli(['run', job, near('samples/spark/parts')]), 3, "--escape '\\'");
  });

  test('a row of nulls is a row', async () => {
    expect((await run(echoOf('v string'), '', near('samples/spark/nulls'), '--no-header')).rows).toEqual([
      { user: null, v: null },
      { user: 'a', v: null },
    ]);
  });
});

test('a folder is read in name order, and arguments in their own', async () => {
  const path = folder({
    'part-00001.csv': part('a,2'),
    'part-00000.csv': part('a,1'),
    'part-00002.csv': '',
    _SUCCESS: '',
    '.part-00000.csv.crc': 'crc',
  });
  expect(await totalsOf(path)).toEqual([1, 3]);
  expect(await totalsOf(join(path, 'part-00001.csv'), join(path, 'part-00000.csv'))).toEqual([2, 3]);
  expect((await run(TOTALS, '', path)).stderr).toContain('Read 2 rows in 1 batch');
});

test('what a folder holds besides is skipped with a note', async () => {
  const path = folder({ 'a.csv': part('a,1'), '_temporary/b.csv': part('a,2'), 'old/c.csv': part('a,4') });
  const args = [path, '--checkpoint', join(path, 'state.json')];
  expect(await totalsOf(...args)).toEqual([1]);
  const { stderr } = await run(TOTALS, '', ...args);
  for (const name of ['_temporary', 'old', 'state.json'])
    expect(stderr).toContain(`${join(path, name)} is skipped`);
});

test('the folders of partitionBy are columns, with their escapes and nulls', async () => {
  const path = folder({
    'user=a b%2Fc%3D%25/n=1/part.json': '{"x":1}',
    'user=__HIVE_DEFAULT_PARTITION__/n=2/part.json': '{"x":2}',
  });
  expect((await run(ECHO, '', path)).rows).toEqual([
    { x: 2, user: null, n: 2 },
    { x: 1, user: 'a b/c=%', n: 1 },
  ]);
  expect((await run(ECHO, '', folder({ 'user=a/part.csv': 'x,y\n1,2\n' }))).rows).toEqual([
    { x: 1, y: 2, user: 'a' },
  ]);
});

test('one schema is inferred from all files, however each spells and orders its columns', async () => {
  const path = folder({ a: 'user,n\nu,1\n', b: 'N;User\n2,5;u\n', c: '{"user":"u","more":true}' });
  expect((await run(ECHO, '', path)).rows).toEqual([
    { user: 'u', n: 1, more: null },
    { user: 'u', n: 2.5, more: null },
    { user: 'u', n: null, more: true },
  ]);
});

test('messages name the file of a row', async () => {
  const path = folder({ a: part('a,1'), b: part('a,13') });
  expectFailure(
    await cli(['run', TOTALS, path]),
    1,
    `from line 2 of ${join(path, 'a')} to line 2 of ${join(path, 'b')}`,
  );
  const times = folder({ a: 'user,ts\na,2026-01-02\n', b: 'user,ts\na,2026-01-01\n' });
  expect((await run(ALARMS, '', times, '--batch-size', '1')).stderr).toContain(
    `(line 2 of ${join(times, 'b')})`,
  );
});

test('a file cannot be read twice, nor be written as it is read', async () => {
  const path = folder({ a: part('a,1'), empty: '' });
  expectFailure(await cli(['run', TOTALS, path, join(path, 'a')]), 2, 'twice');
  expectFailure(
    await cli(['run', TOTALS, join(path, 'empty'), '--timeline', join(path, 'empty')]),
    2,
    'both read and written',
  );
});

describe('with a checkpoint', () => {
  test.each(['a', 'c'])('a new part %s counts, though it equals one that was seen', async (name) => {
    const path = folder({ b: part('a,1') });
    const args = [path, '--checkpoint', file('state.json')];
    await totalsOf(...args);
    writeFileSync(join(path, name), part('a,1'));
    expect(await totalsOf(...args)).toEqual([2]);
    expect(await totalsOf(...args)).toEqual([]);
  });

  test('a new part counts, though it equals each of many that were seen', async () => {
    const path = folder(Object.fromEntries(Array.from({ length: 50 }, (_, at) => [`b${at}`, part('a,1')])));
    const args = [path, '--checkpoint', file('state.json')];
    await totalsOf(...args);
    writeFileSync(join(path, 'a'), part('a,1'));
    expect(await totalsOf(...args)).toEqual([51]);
  });

  test('a run goes on in the middle of a part, with the batch that failed', async () => {
    const path = folder({ a: part('a,1'), b: part('a,2', 'a,4'), c: part('a,13') });
    const args = [path, '--checkpoint', file('state.json')];
    expectFailure(await cli(['run', TOTALS, ...args, '--batch-size', '2']), 1);
    writeFileSync(join(path, 'c'), part('a,8'));
    expect(await totalsOf(...args)).toEqual([7, 15]);
  });

  test('a log that was rotated is known under its new name', async () => {
    const path = folder({ log: part('a,1') });
    const args = [path, '--checkpoint', file('state.json')];
    await totalsOf(...args);
    renameSync(join(path, 'log'), join(path, '1.log'));
    writeFileSync(join(path, 'log'), part('a,2'));
    expect(await totalsOf(...args)).toEqual([3]);
    expect(await totalsOf(...args)).toEqual([]);
  });
});
