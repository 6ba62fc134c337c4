import { afterEach, describe, expect, test, vi } from 'vitest';
import { cli, ECHO, echoOf, expectFailure, file, jobFile, lines, run, TOTALS } from './support.js';

const RULE = '-'.repeat(43);
const emitting = (rows: string) =>
  jobFile(`echoJob({ processor: () => ({ init() {}, handleInputRows: (user) => ${rows} }) })`);
const failingWith = (code: string) => ({
  write: (_: string, done?: (error: Error) => void) => done?.(Object.assign(new Error(code), { code })),
});

describe('tables', () => {
  test("each batch is printed as by Spark's console sink, and the summary stays out of the data", async () => {
    const result = await cli(['run', TOTALS, '--batch-size', '2'], 'user,amount\nbob,1\nada,2\nbob,30\n');
    const head = ['+----+-----+', '|user|total|', '+----+-----+'];
    expect(result).toEqual({
      code: 0,
      stdout: lines(
        ...[RULE, 'Batch: 0', RULE, ...head, '|ada |2    |', '|bob |1    |', '+----+-----+', ''],
        ...[RULE, 'Batch: 1', RULE, ...head, '|bob |31   |', '+----+-----+', ''],
      ),
      stderr: lines(
        'Read 3 rows in 2 batches, and emitted 3 rows.',
        "Still held: state 'total' of keys 'ada', 'bob'.",
      ),
    });
  });

  test('text cannot send commands to the terminal', async () => {
    const { stdout } = await cli(['run', ECHO], JSON.stringify({ user: '\x1B[2Ja\nb' }));
    expect(stdout).toContain('|\\u001b[2Ja\\nb|');
  });

  test('one long cell cannot pad a table without bound', async () => {
    const result = await cli(['run', ECHO], `user\n${'x'.repeat(200_000)}\n${'a\n'.repeat(999)}`);
    expectFailure(result, 2, 'more than 100,000,000 characters', '--format jsonl');
  });

  test('values without one Spark type are still shown', async () => {
    const { stdout } = await cli(['run', emitting(`[{ x: [1, 'a'] }, { x: null }]`)], 'user\nada\n');
    expect(stdout).toContain('|[1,"a"]|\n|NULL   |');
  });
});

test.each([
  ['table', '|2026-03-04 15:00:00|'],
  ['csv', 'u,2026-03-04T15:00:00+05:30\n'],
  ['jsonl', '"2026-03-04T09:30:00Z"'],
])('with --time-zone +05:30, %s shows 09:30 UTC as %j', async (format, text) => {
  const args = ['run', ECHO, '--format', format, '--time-zone', '+05:30'];
  expect((await cli(args, 'user,ts\nu,2026-03-04T09:30Z\n')).stdout).toContain(text);
});

describe('CSV', () => {
  test.each([
    ['=1+1', "'=1+1"],
    ['+1', "'+1"],
    ['-1+1', "'-1+1"],
    ['@SUM(A1)', "'@SUM(A1)"],
    [' =1', "' =1"],
    ['a;=1', '"a;=1"'],
    ['a,"b"\nc', '"a,""b""\nc"'],
    ['-1.50', '-1.50'],
    [-5, '-5'],
  ])('writes %j as %j', async (x, cell) => {
    const { stdout } = await cli(['run', ECHO, '--format', 'csv'], JSON.stringify({ user: 'u', x }));
    expect(stdout).toBe(`user,x\nu,${cell}\n`);
  });

  test('a column name is no formula either', async () => {
    expect((await cli(['run', ECHO, '--format', 'csv'], 'user,=A1\nu,1\n')).stdout).toBe("user,'=A1\nu,1\n");
  });

  test('says once that it has disarmed formulas', async () => {
    const { stderr } = await cli(['run', ECHO, '--format', 'csv'], 'user\n=1\n=2\n');
    expect(stderr.match(/as a formula/g)).toHaveLength(1);
  });

  test('writes a lone empty cell in quotes, so that its row is not a blank line', async () => {
    expect((await cli(['run', emitting('[{ x: null }]'), '--format', 'csv'], 'user\na\n')).stdout).toBe(
      'x\n""\n',
    );
  });

  test('has one header, and refuses to drop a column that comes later', async () => {
    const args = ['run', emitting('[{ [user]: 1 }]'), '--format', 'csv', '--batch-size', '1'];
    const result = await cli(args, 'user\na\na\nb\n');
    expect(result.stdout).toBe('a\n1\n1\n');
    expectFailure(result, 1, "Batch 2 emits 'b'", 'outputStructType');
  });
});

test.each(['csv', 'jsonl'])('the command reads its own %s back', async (format) => {
  const job = echoOf('t timestamp, d decimal(5,2), b binary, n double, m map<string,array<int>>');
  const row = {
    user: 'a "b",\n',
    t: '2026-03-04T09:30:00.123Z',
    d: '-1.50',
    b: 'AP8=',
    n: 'NaN',
    m: { k: [1] },
  };
  const { stdout } = await cli(['run', job, '--format', format], JSON.stringify(row));
  expect((await run(job, stdout)).rows).toEqual([row]);
});

test('a bare value goes into the column "value", and a function is refused', async () => {
  expect((await run(emitting('[user]'), 'user\nada\n')).rows).toEqual([{ value: 'ada' }]);
  expectFailure(await cli(['run', emitting('[{ f() {} }]')], 'user\nada\n'), 1, 'CANNOT_PRINT');
});

test('a closed pipe ends the run with a note, but a full disk is an error', async () => {
  const input = 'user,amount\nada,1\n';
  expect(await cli(['run', TOTALS], input, { stdout: failingWith('EPIPE') })).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('Not all was run.'),
  });
  const saving = await cli(['run', TOTALS, '--checkpoint', file('state.json')], input, {
    stdout: failingWith('EPIPE'),
  });
  expect(saving.stderr).toContain('Not all was run or saved.');
  expectFailure(await cli(['run', TOTALS], input, { stdout: failingWith('ENOSPC') }), 3, 'the disk is full');
});

describe('the progress bar', () => {
  afterEach(() => vi.restoreAllMocks());

  async function statusOf(isTTY: boolean, msPerBatch: number): Promise<string> {
    let [now, status] = [0, ''];
    vi.spyOn(performance, 'now').mockImplementation(() => now);
    await cli(['run', TOTALS, file('in.csv', 'user,amount\nada,1\n')], '', {
      stdout: { write: (_, done) => ((now += msPerBatch), done?.()) },
      stderr: { isTTY, write: (text) => (status += text) },
    });
    return status;
  }

  test('shows on a terminal in a long run, and is wiped before the summary', async () => {
    expect(await statusOf(true, 5000)).toContain('#] 100%  1 row\r\x1B[KRead 1 row');
  });

  test('stays away from short runs and from logs', async () => {
    expect(await statusOf(true, 10)).toMatch(/^Read 1 row/);
    expect(await statusOf(false, 5000)).toMatch(/^Read 1 row/);
  });
});

test('a huge error of the job is cut in the middle', async () => {
  const job = emitting(`{ throw new Error('start' + 'x'.repeat(1e6) + 'end'); }`);
  const result = await cli(['run', job], 'user\nada\n');
  expectFailure(result, 1, 'Error: start');
  expect(result.stderr.length).toBeLessThan(11_000);
});
