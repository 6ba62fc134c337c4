import { describe, expect, test } from 'vitest';
import { cli, expectFailure, file, jobFile, lines, run } from './support.js';

const at = (time: string) => `2026-01-01T00:${time}Z`;
const events = (...rows: [user: string, time: string][]) =>
  lines('user,ts', ...rows.map(([user, time]) => `${user},${at(time)}`));
const EVENTS = `tws.readStream('user string, ts timestamp')`;
const TIMED = `${EVENTS}.withWatermark('ts', 0)`;
const COUNT = `agg({ n: 'count(*)' })`;
const WINDOWS = jobFile(`${TIMED}.dropDuplicates().groupBy().window('ts', '1 minute').${COUNT}`);

test('a query without state runs, drains and resumes', async () => {
  const job = jobFile(`${EVENTS}.filter(({ user }) => user !== 'bot').select(['user'])`);
  const args = [
    '--drain',
    '--backlog',
    '--processing-time-column',
    'ts',
    '--checkpoint',
    file('s.json'),
    '--timeline',
    file('t.html'),
  ];
  const input = events(['ada', '00:00'], ['bot', '00:01']);
  const { rows, stderr } = await run(job, input, ...args);
  expect(rows).toEqual([{ user: 'ada' }]);
  expect(stderr).toMatch(/^Read 2 rows in 2 batches, and emitted 1 row.\nSaved/);
  expect((await run(job, `${input}bob,${at('00:02')}\n`, ...args)).rows).toEqual([{ user: 'bob' }]);
});

test('in Complete mode each batch prints the whole result', async () => {
  const job = jobFile(`${EVENTS}.groupBy('user').${COUNT}.outputMode('Complete')`);
  const { stdout } = await cli(['run', job, '--batch-size', '1'], events(['ada', '00:00'], ['bob', '00:01']));
  expect(stdout.match(/Batch: \d|ada|bob/g)).toEqual(['Batch: 0', 'ada', 'Batch: 1', 'ada', 'bob']);
});

test('the end names what each operator waits for, and --drain closes it', async () => {
  const input = events(['ada', '00:10'], ['bob', '00:20']);
  const { stderr } = await run(WINDOWS, input, '--batch-size', '2');
  expect(stderr).toContain(
    `1 window is open in operator 0 (window), until ${at('01:00')}. The watermark is ${at('00:20')}`,
  );
  const drained = await run(WINDOWS, input, '--drain');
  expect(drained.rows).toEqual([{ window: { start: at('00:00'), end: at('01:00') }, n: 2 }]);
  expect(drained.stderr).not.toContain('Still held');
});

test('a backlog ends with the no-data batch that closes windows', async () => {
  const { rows, stderr } = await run(
    WINDOWS,
    events(['a', '00:10'], ['b', '01:20']),
    '--backlog',
    '--batch-size',
    '1',
  );
  expect(rows).toMatchObject([{ n: 1 }]);
  expect(stderr).toContain('in 3 batches');
});

test('the processing-time timers of every operator fire between rows, in order', async () => {
  const delay = (ms: number) => `.groupBy('user').transformWithState({
    timeMode: 'ProcessingTime', outputStructType: 'user string, ts timestamp',
    processor: () => ({
      init(handle) { this.handle = handle; },
      handleInputRows(_key, _rows, times) { this.handle.registerTimer(times.getCurrentProcessingTimeInMs() + ${ms}); },
      handleExpiredTimer: (user, times) => [{ user, ts: times.getCurrentProcessingTimeInMs() }],
    }),
  })`;
  const job = jobFile(`${EVENTS}.dropDuplicates(['user'])${delay(10_000)}${delay(3000)}`);
  const input = events(['ada', '00:00'], ['bob', '00:05'], ['cy', '01:00']);
  const { rows, stderr } = await run(job, input, '--processing-time-column', 'ts');
  expect(rows).toEqual([
    { user: 'ada', ts: at('00:13') },
    { user: 'bob', ts: at('00:18') },
  ]);
  expect(stderr).toContain(`1 timer is pending in operator 1 (transformWithState), from ${at('01:10')} on.`);
});

describe('late rows', () => {
  // The first batch moves the watermark to 02:00.
  const INPUT = events(
    ['a', '02:00'],
    ['b', '02:00'],
    ['bot', '02:00'],
    ['bot', '00:01'],
    ['c', '00:02'],
    ['c', '00:03'],
  );
  const lateLine = async (query: string, input = INPUT) =>
    /Dropped.*:/.exec((await run(jobFile(query), input, '--batch-size', '3')).stderr)?.[0];
  const perMinute = `.withWatermark('ts', 0).groupBy().window('ts', '1 minute').${COUNT}`;

  test('an aggregation counts rows and not groups, and a row that was filtered out is not late', async () => {
    expect(await lateLine(`${EVENTS}.filter(({ user }) => user !== 'bot')${perMinute}`)).toBe(
      'Dropped 2 late rows (lines 6, 7):',
    );
  });

  test('a line is followed through steps that make one row of each', async () => {
    const steps = `.map(({ user, ts }) => ({ ts: user === 'c' ? 2e12 : ts }), 'ts timestamp').withColumn('x', 'int', () => 1)`;
    expect(await lateLine(EVENTS + steps + perMinute)).toBe('Dropped 1 late row (line 5):');
  });

  test('no line is named after a flatMap, even if it gives as many rows as it took', async () => {
    const step = `.flatMap(({ user, ts }) => user === 'bot' ? [] : ts.getUTCSeconds() === 3 ? [{ ts }, { ts }] : [{ ts }], 'ts timestamp')`;
    expect(await lateLine(EVENTS + step + perMinute)).toBe('Dropped 3 late rows:');
  });

  test('a row that still counts in one sliding window is not late', async () => {
    const query = `${TIMED}.groupBy().window('ts', '2 minutes', { slide: '1 minute' }).${COUNT}`;
    const input = events(['a', '02:00'], ['a', '02:00'], ['a', '02:00'], ['b', '01:30'], ['c', '00:30']);
    expect(await lateLine(query, input)).toBe('Dropped 1 late row (line 6):');
  });

  test('a processor that changes its rows does not change which were late', async () => {
    const query = `${TIMED}.groupBy('user').transformWithState({
      timeMode: 'EventTime', outputStructType: 'user string',
      processor: () => ({ init() {}, handleInputRows(_key, rows) { for (const row of rows) row.ts = 'gone'; } }),
    })`;
    const input = events(['a', '02:00'], ['a', '02:00'], ['a', '02:00'], ['b', '03:00'], ['c', '00:30']);
    expect(await lateLine(query, input)).toBe('Dropped 1 late row (line 6):');
  });
});

describe('raw messages', () => {
  const RAW = jobFile(`tws.readStream('value string')`);
  const valuesOf = async (input: string, ...flags: string[]) =>
    (await run(RAW, input, ...flags)).rows.map(({ value }) => value);

  test('each line of JSON Lines is the value, as it is spelled, with a note', async () => {
    const messages = ['{"id": 9007199254740993,  "a": 1.50}', '{"broken', ' not JSON'];
    const { rows, stderr } = await run(RAW, messages.join('\r\n\r\n'));
    expect(rows).toEqual(messages.map((value) => ({ value })));
    expect(stderr).toContain("Each line of standard input is read whole, as the column 'value'.");
  });

  test.each([
    ['{"sensor":"a","value":3}\n', '{"sensor":"a","value":3}'],
    ['GET /a, 200\n', 'GET /a, 200'],
    ['{"value":"x"}\n', 'x'],
    ['{"offset":1,"value":"{\\"a\\":1}"}\n', '{"a":1}'],
    ['[{"value":"x"}]', 'x'],
    ['{\n  "value": "x"\n}', 'x'],
    ['key,value\nk,x\n', 'x'],
  ])('the first line decides: %j gives %j', async (input, value) => {
    expect(await valuesOf(input)).toEqual([value]);
  });

  test('a flag overrules the first line', async () => {
    expect(await valuesOf('value\n\nx\n', '--whole-lines', '--verbatim')).toEqual(['value', '', 'x']);
    expect(await valuesOf('{"sensor":"a","value":3}\n', '--no-whole-lines')).toEqual(['3']);
    expectFailure(await cli(['run', WINDOWS, '--whole-lines']), 2, 'one string column');
  });

  test('a key column that the file lacks is still an error', async () => {
    const job = jobFile(`echoJob({ inputStructType: 'user string' })`);
    expectFailure(await cli(['run', job], '{"name":"ada"}\n'), 3, "lacks 'user'");
  });

  test('a line that is too long is a bad row', async () => {
    const input = lines('{"a":1}', 'x'.repeat(1_000_001), 'b');
    expectFailure(await cli(['run', RAW], input), 3, 'line 2', 'longer than the limit');
    expect(await valuesOf(input, '--mode', 'dropmalformed')).toEqual(['{"a":1}', 'b']);
  });

  test('a field of the messages can drive processing time, and a run resumes without it', async () => {
    const input = lines(...['00:00', '00:01'].map((time) => JSON.stringify({ ts: at(time) })));
    const args = ['--checkpoint', file('s.json')];
    expect((await run(RAW, input, ...args, '--processing-time-column', 'ts')).stderr).toContain(
      'in 2 batches',
    );
    expect(await valuesOf(`${input}{}\n`, ...args)).toEqual(['{}']);
  });
});
