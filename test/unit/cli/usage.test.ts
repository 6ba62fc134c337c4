import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { cli, ECHO, expectFailure, file, jobFile, near, read, run, TOTALS } from './support.js';

const INPUT = 'user,amount\nada,1\n';

test.each([[[]], [['run']], [['state']], [['bundle']], [['play']]])(
  '%j --help has examples and exit codes',
  async (args) => {
    const { code, stdout } = await cli([...args, '--help']);
    expect(code).toBe(0);
    expect(stdout).toMatch(/Examples:\n {2}tws-tester .*Exit codes:/s);
  },
);

test("--version is the package's", async () => {
  expect((await cli(['--version'])).stdout).toBe(
    `${JSON.parse(read(near('../../../package.json'))).version}\n`,
  );
});

test('the manual names every flag, and no others', async () => {
  const helps = await Promise.all(
    ['run', 'state', 'bundle', 'play'].map((command) => cli([command, '--help'])),
  );
  const flagsIn = (text: string) => new Set(text.match(/(?<![\w-])--[a-z][a-z-]+/g));
  const options = helps.map(({ stdout }) => stdout).join('');
  expect(
    flagsIn(
      ['command', 'file-formats'].map((page) => read(near(`../../../docs/reference/${page}.md`))).join(''),
    ),
  ).toEqual(flagsIn(options));
});

describe('wrong usage exits with 2', () => {
  test.each([
    [['--batch-size', '0'], '1 or more'],
    [['--batch-size', '1.5'], 'whole number'],
    [['--partitions', '10001'], '10000 at most'],
    [['--format', 'xml'], 'table, jsonl, csv'],
    [['--time-zone', 'Mars/Olympus'], 'not a time zone'],
    [['--encoding', 'klingon'], 'not a known encoding'],
    [['--delimiter', '::'], 'one character'],
    [['--batchsize', '1'], 'Did you mean --batch-size'],
    [['-', '-'], 'standard input twice'],
    [['--mode', 'permissive'], 'failfast, dropmalformed'],
    [['--time-unit', 'ts=days'], 'created=ms'],
    [['--escape', ''], 'one character'],
    [['--escape', ';', '--delimiter', ';'], 'the same character'],
    [['--python', 'python3'], 'Add --engine spark'],
  ])('run job.ts %j', async (args, phrase) => {
    const result = await cli(['run', TOTALS, ...args], INPUT);
    expectFailure(result, 2, phrase);
    expect(result.stdout).toBe('');
  });

  test.each([
    ['--checkpoint', 'state.json'],
    ['--timeline', 'page.html'],
    ['--state-encoding', 'avro'],
    ['--processing-time-column', 'ts'],
    ['--backlog'],
    ['--drain'],
  ])('%s with --engine spark', async (flag, ...value) => {
    // The job is missing, so that Spark could not start even if the flag were let through.
    const result = await cli(['run', 'missing.ts', '--engine', 'spark', flag, ...value]);
    expectFailure(result, 2, flag, 'does not go with --engine spark');
  });

  test.each(['--checkpoint', '--timeline'])('%s in a folder that is missing, or is a file', async (flag) => {
    for (const folder of [file('missing'), file('plain', 'text')])
      expectFailure(await cli(['run', TOTALS, flag, join(folder, 'out')], INPUT), 2, `Cannot write ${flag}`);
  });

  test('no input on a terminal', async () => {
    const terminal = Object.assign(Readable.from([]), { isTTY: true });
    expectFailure(await cli(['run', TOTALS], terminal), 2, 'There is no input');
  });

  test('a job that is missing, is the input, or is no job', async () => {
    expectFailure(await cli(['run', 'missing.ts']), 2, 'missing.ts', 'no such file');
    expectFailure(await cli(['run', file('in.csv', INPUT), TOTALS]), 2, 'Name the job first');
    expectFailure(await cli(['run', jobFile('new Totals()')]), 2, 'not a job', 'transformWithState');
  });

  test('a job under another name', async () => {
    expectFailure(
      await cli(['run', jobFile('undefined; export const echo = echoJob()')]),
      2,
      'export default echo',
    );
  });
});

test('an input that cannot be read exits with 3', async () => {
  expectFailure(await cli(['run', TOTALS, 'missing.csv']), 3, 'missing.csv', 'no such file');
});

test('the input - is standard input', async () => {
  expect((await run(TOTALS, INPUT, '-')).rows).toEqual([{ user: 'ada', total: 1 }]);
});

describe('a failed job exits with 1', () => {
  test("with the lines of its batch and its own stack, and without the package's", async () => {
    const result = await cli(['run', TOTALS, '--batch-size', '2'], 'user,amount\na,1\na,1\na,1\na,13\n');
    expectFailure(result, 1, 'lines 4 to 5', 'RangeError: unlucky amount', 'totals.ts:');
    expect(result.stderr).not.toContain(near('../../../src'));
  });

  test('while it loads or starts', async () => {
    expectFailure(await cli(['run', jobFile('JSON.parse("{")')]), 1, 'was loading', 'SyntaxError');
    const job = jobFile(
      `echoJob({ processor: () => ({ init() { throw new Error('no'); }, handleInputRows() {} }) })`,
    );
    expectFailure(await cli(['run', job], INPUT), 1, 'as it started', 'Error: no');
  });
});

describe('--timeline', () => {
  test('writes a page, replaces an earlier one, and does so when the job fails too', async () => {
    const page = file('page.html');
    await run(TOTALS, 'user,amount\nfirst_user,1\n', '--timeline', page);
    expect(read(page)).toContain('first_user');

    const args = ['run', TOTALS, '--timeline', page, '--batch-size', '1'];
    expectFailure(await cli(args, 'user,amount\nsecond_user,1\nsecond_user,13\n'), 1);
    expect(read(page)).toContain('second_user');
    expect(read(page)).not.toContain('first_user');
  });

  test.each([INPUT, '<!doctype html><title>My site</title>'])('never overwrites %j', async (content) => {
    const path = file('index.html', content);
    expectFailure(await cli(['run', TOTALS, '--timeline', path], INPUT), 2, 'not a timeline');
    expect(read(path)).toBe(content);
  });

  test('cannot share a file with --checkpoint', async () => {
    const path = file('both');
    expectFailure(
      await cli(['run', TOTALS, '--timeline', path, '--checkpoint', path], INPUT),
      2,
      'overwrite',
    );
  });
});

test('bundle refuses a job without an output schema, and writes nothing', async () => {
  const out = file('out');
  expectFailure(await cli(['bundle', ECHO, '--out', out]), 2, 'outputStructType');
  expect(existsSync(out)).toBe(false);
});

test('bundle writes its files, and says how to use them', async () => {
  const out = file('out');
  const { code, stdout, stderr } = await cli(['bundle', TOTALS, '--out', out, '--name', 'sums']);
  expect([code, stdout]).toEqual([0, '']);
  expect(stderr).toContain('sums.apply(events, host="jvm")');
  expect(stderr).toContain(`--py-files ${join(out, 'sums.zip')}`);
  expect(read(join(out, 'sums/job.mjs'))).toContain('unlucky amount');
});

test('--engine spark without Java says so', async () => {
  vi.stubEnv('JAVA_HOME', file('no-java'));
  onTestFinished(() => vi.unstubAllEnvs());
  expectFailure(await cli(['run', TOTALS, '--engine', 'spark'], INPUT), 4, 'Spark needs Java 17');
});
