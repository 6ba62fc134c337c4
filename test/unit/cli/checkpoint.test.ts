import { appendFileSync, lstatSync, readdirSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { StreamTester } from 'tws-tester';
import { runFromText, runToText } from '../../../src/cli/checkpoint/run-format.js';
import totals from './jobs/totals.js';
import {
  ALARMS,
  cli,
  ECHO,
  expectFailure,
  file,
  jobFile,
  lines,
  near,
  read,
  run,
  SESSIONS,
  TOTALS,
} from './support.js';

const HEADER = 'user,amount\n';
const total = (total: number) => [{ user: 'ada', total }];

/** After a run on a file in which ada has 1 and 2. */
async function started(...flags: string[]) {
  const [input, state] = [file('in.csv', `${HEADER}ada,1\nada,2\n`), file('state.json')];
  await run(TOTALS, '', input, '--checkpoint', state, ...flags);
  return { input, state, args: [input, '--checkpoint', state] };
}

describe('a run resumes', () => {
  test('with nothing to do if its input is as it was', async () => {
    const { state, args } = await started();
    const before = read(state);
    const { rows, stderr } = await run(TOTALS, '', ...args);
    expect(rows).toEqual([]);
    expect(stderr).toContain('has seen the first 2 rows');
    expect(read(state)).toBe(before);
  });

  test('after the rows that it has seen, and batch ids go on', async () => {
    const { input, args } = await started();
    appendFileSync(input, 'ada,4\n');
    expect((await cli(['run', TOTALS, ...args])).stdout).toMatch(/Batch: 1\n.*\|ada \|7 {4}\|/s);
  });

  test('on the same rows from a pipe, saved in another way', async () => {
    const { state } = await started();
    const { rows } = await run(TOTALS, 'User;Amount\r\nada;1\r\nada;2\r\nada;4\r\n', '--checkpoint', state);
    expect(rows).toEqual(total(7));
  });

  test('with all rows of another input, and then knows both', async () => {
    const { state, args } = await started();
    const other = `${HEADER}ada,1\nada,10\n`;
    expect((await run(TOTALS, other, '--checkpoint', state)).rows).toEqual(total(14));
    expect((await run(TOTALS, '', ...args)).rows).toEqual([]);
    expect((await run(TOTALS, other, '--checkpoint', state)).rows).toEqual([]);
  });

  test.each([
    ['a failed job', '13', 1],
    ['a bad cell', 'many', 3],
  ])('after %s, with the batch that it spoiled', async (_, amount, code) => {
    const withLast = (last: string) => `${HEADER}ada,1\nada,2\nada,4\nada,${last}\n`;
    const input = file('in.csv', withLast(amount));
    const args = [input, '--checkpoint', file('state.json'), '--batch-size', '2'];
    expectFailure(await cli(['run', TOTALS, ...args]), code);
    writeFileSync(input, withLast('8'));
    expect((await run(TOTALS, '', ...args)).rows).toEqual(total(15));
  });

  test('with a batch whose output could not be written', async () => {
    const args = ['--checkpoint', file('state.json')];
    const stdout = { write: (_: string, done?: (error: Error) => void) => done?.(new Error('lost')) };
    expectFailure(await cli(['run', TOTALS, ...args], `${HEADER}ada,1\n`, { stdout }), 3, 'lost');
    expect((await run(TOTALS, `${HEADER}ada,1\n`, ...args)).rows).toEqual(total(1));
  });

  test('past the malformed rows that it has skipped, and runs a last line once it is whole', async () => {
    const input = file('in.csv', `${HEADER}ada,1\nada,x\nada,1,1\nada,2\nada,"4`);
    const args = [input, '--checkpoint', file('state.json'), '--mode', 'dropmalformed'];
    expect((await run(TOTALS, '', ...args)).stderr).toContain('Skipped 3 malformed rows');
    appendFileSync(input, '"\n');
    const { rows, stderr } = await run(TOTALS, '', ...args);
    expect(rows).toEqual(total(7));
    expect(stderr).not.toContain('Skipped');
  });

  test('with its timers and its watermark', async () => {
    const args = ['--checkpoint', file('state.json'), '--time-unit', 's'];
    await run(ALARMS, 'user,ts\nada,60\n', ...args);
    const { rows } = await run(ALARMS, 'user,ts\nlate,1\nbob,120\n', ...args);
    expect(rows).toEqual([{ user: 'ada', at: '1970-01-01T00:01:10Z' }]);
  });

  test('with its processing time', async () => {
    const args = ['--checkpoint', file('state.json'), '--processing-time-column', 'ts', '--time-unit', 's'];
    await run(SESSIONS, 'user,ts\nada,60\n', ...args);
    const { rows } = await run(SESSIONS, 'user,ts\nada,1\nbob,600\n', ...args);
    expect(rows).toEqual([{ user: 'ada', clicks: 2, end: '1970-01-01T00:02:00Z' }]);
  });

  test('with the schema that it inferred, so that keys keep their type', async () => {
    const args = ['--checkpoint', file('state.json')];
    await run(ECHO, 'user\n007\n', ...args);
    expect((await run(ECHO, 'user\n8\n', ...args)).rows).toEqual([{ user: '8' }]);
  });

  test('with the date order that only the rows it passes over show', async () => {
    const [args, seen] = [['--checkpoint', file('state.json')], 'user,day\nada,25/04/2026\n'];
    await run(ECHO, seen, ...args);
    expect((await run(ECHO, `${seen}ada,03/05/2026\n`, ...args)).rows).toEqual([
      { user: 'ada', day: '2026-05-03' },
    ]);
  });

  test('with the settings of its first run', async () => {
    const { state, args } = await started('--partitions', '3', '--state-encoding', 'avro');
    const { stderr } = await run(TOTALS, '', ...args, '--partitions', '5');
    expect(stderr).toContain('keeps the setting of its first run: --partitions 3');
    expect(JSON.parse(read(state)).checkpoint).toMatchObject({ partitions: 3, stateEncoding: 'avro' });
  });

  test("from a tester's checkpoint, and a tester from the run's", async () => {
    const stream = new StreamTester(totals);
    stream.batch([{ user: 'ada', amount: 5 }]);
    const state = file('state.json', JSON.stringify(stream.checkpoint(), null, 2));
    expect((await run(TOTALS, `${HEADER}ada,1\n`, '--checkpoint', state)).rows).toEqual(total(6));
    const { checkpoint } = JSON.parse(read(state));
    expect(new StreamTester(totals, { checkpoint }).peekValueState('total', 'ada')).toBe(6);
  });
});

describe('a run is refused, and the file left as it is,', () => {
  test.each([
    ['data', () => `${HEADER}ada,1\n`, 'not a checkpoint'],
    ['other JSON', () => '{"name":"tws-tester"}', 'not a checkpoint'],
    ['empty', () => '', 'not a checkpoint'],
    ['cut short', (text: string) => text.slice(0, -20), 'truncated'],
    ['edited in its position', (text: string) => text.replace('"rows":2', '"rows":1'), 'edited'],
    ['edited in its state', (text: string) => text.replace('"value":3', '"value":4'), 'edited'],
    ['without a version', (text: string) => text.replace('"version":2,', ''), 'edited'],
    ['from a later release', (text: string) => text.replace('"version":2', '"version":3'), 'Upgrade'],
    ['marked as an earlier version', (text: string) => text.replace('"version":2', '"version":1'), 'edited'],
  ])('if the file is %s', async (_, change, phrase) => {
    const { state, args } = await started();
    const content = change(read(state));
    writeFileSync(state, content);
    expectFailure(await cli(['run', TOTALS, ...args]), 3, state, phrase);
    expectFailure(await cli(['state', state]), 3, state, phrase);
    expect(read(state)).toBe(content);
  });

  test.each(['ada,1\nada,5\nada,4\n', 'ada,1\n'])('if the rows that it has seen are now %j', async (rows) => {
    const { input, state, args } = await started();
    const before = read(state);
    writeFileSync(input, HEADER + rows);
    expectFailure(await cli(['run', TOTALS, ...args]), 3, 'has changed within the 2 rows');
    expect(read(state)).toBe(before);
  });

  test('if Spark would not restart this job from it', async () => {
    const { state, args } = await started();
    const before = read(state);
    const job = jobFile(`echoJob({ processor: () => new Totals(), timeMode: 'ProcessingTime' })`);
    expectFailure(await cli(['run', job, ...args]), 3, 'cannot resume', 'timeMode');
    expect(read(state)).toBe(before);
  });

  test('if something else writes it during the run', async () => {
    const state = file('state.json');
    async function* input() {
      writeFileSync(state, 'notes');
      yield Buffer.from(`${HEADER}ada,1\n`);
    }
    expectFailure(await cli(['run', TOTALS, '--checkpoint', state], input()), 3, 'Something else changed');
    expect(read(state)).toBe('notes');
  });
});

describe('two runs', () => {
  test("that start together never lose each other's rows", async () => {
    const state = file('state.json');
    const users = ['ada', 'bob', 'cy'];
    const results = await Promise.all(
      users.map((user) => cli(['run', TOTALS, '--checkpoint', state], `${HEADER}${user},1\n`)),
    );
    const { stdout } = await cli(['state', state]);
    expect(results.map(({ code }) => code)).toEqual(users.map((user) => (stdout.includes(user) ? 0 : 3)));
    expect(results.map(({ code }) => code)).toContain(0);
  });

  test('on different machines: a lock holds until it has been silent for a while', async () => {
    const state = file('state.json');
    const lock = join(dirname(state), '.state.json.0badcafe-1-1-0.lock');
    writeFileSync(lock, '');
    expectFailure(await cli(['run', TOTALS, '--checkpoint', state], HEADER), 3, 'Another run');
    utimesSync(lock, new Date(), new Date(Date.now() - 21_000));
    await run(TOTALS, HEADER, '--checkpoint', state);
    expect(readdirSync(dirname(state))).toEqual(['state.json']);
  });
});

test('a checkpoint remembers the latest 10,000 inputs, and says when it forgets one', async () => {
  const { state } = await started();
  const saved = runFromText('', read(state));
  const inputs = Array.from({ length: 10_000 }, (_, at) => ({
    source: null,
    path: null,
    rows: 1,
    firstRow: `${at}`,
    digest: `${at}`,
  }));
  writeFileSync(state, runToText({ ...saved, inputs }));
  expect((await run(TOTALS, `${HEADER}ada,4\n`, '--checkpoint', state)).stderr).toContain(
    'forgets the oldest',
  );
  const kept = JSON.parse(read(state)).inputs;
  expect([kept.length, kept[0].digest]).toEqual([10_000, '1']);
});

test('a save goes through a link, and leaves no other file', async () => {
  const { state } = await started();
  const link = file('link.json');
  symlinkSync(state, link);
  await run(TOTALS, `${HEADER}ada,4\n`, '--checkpoint', link);
  expect(lstatSync(link).isSymbolicLink()).toBe(true);
  expect(JSON.parse(read(state)).checkpoint.batchId).toBe(1);
  expect(readdirSync(dirname(state))).toEqual(['state.json']);
});

// A sample is never changed or removed: every later version must open it.
describe('format version 1', () => {
  const JOB = near('samples/job.ts');

  // It was saved by two runs with --processing-time-column ts: on this as orders.csv beside it, then on this from a pipe.
  const CSV = lines(
    'user,ts,id,note',
    '007,2026-01-01 00:00:10,9007199254740993,"Zürich, ""old"" town"',
    '007,2026-01-01 00:00:20,2,',
  );
  const PIPED = lines(
    '{"user": "bob", "ts": "2026-01-01T00:00:30Z", "id": 3, "note": {"a": [1.50, null, true]}}',
  );

  const copy = () => file('state.json', read(near('samples/version-1.json')));

  test('opens whole', async () => {
    const { stdout } = await cli(['state', copy()]);
    for (const part of [
      'Processing time: 2026-01-01T00:00:30Z',
      'Watermark:       2026-01-01T00:00:25Z',
      '2 rows of orders.csv',
      '1 row of a pipe',
      '|007 |0    |bigint 9007199254740993|\n|007 |1    |bigint 2               |\n|bob |0    |bigint 3               |',
      '|007 |2026-01-01T00:01:10Z|\n|bob |2026-01-01T00:01:30Z|',
    ])
      expect(stdout).toContain(part);
  });

  test('resumes with its positions, schema, state, timers and watermark', async () => {
    const args = ['--checkpoint', copy()];
    expect((await run(JOB, PIPED, ...args)).stderr).toContain('Read 0 rows');
    const more = lines(
      '8,2026-01-01 00:00:24,4,late',
      '007,2026-01-01 00:00:40,5,',
      '9,2026-01-01 00:09:00,6,',
    );
    expect((await run(JOB, CSV + more, ...args)).rows).toEqual([
      { user: '007', ids: ['bigint 9007199254740993', 'bigint 2', 'bigint 5'], at: '2026-01-01T00:01:10Z' },
      { user: 'bob', ids: ['bigint 3'], at: '2026-01-01T00:01:30Z' },
    ]);
  });

  test('knows its file after the two have moved together', async () => {
    const state = copy();
    const input = join(dirname(state), 'orders.csv');
    writeFileSync(input, CSV.replace(',2,', ',22,'));
    expectFailure(await cli(['run', JOB, input, '--checkpoint', state]), 3, 'has changed');
  });
});
