import { describe, expect, test } from 'vitest';
import { ALARMS, cli, expectFailure, file, jobFile, lines, run, SESSIONS } from './support.js';

const at = (time: string) => `2026-01-01T00:${time}Z`;
const events = (...rows: [user: string, time: string][]) =>
  lines('user,ts', ...rows.map(([user, time]) => `${user},${at(time)}`));

describe('event time', () => {
  // Bob moves the watermark to 00:55, which is past ada's alarm and short of his own.
  const INPUT = events(['ada', '00:00'], ['bob', '01:00']);

  test('a move of the watermark is followed by a no-data batch, which fires timers', async () => {
    const { stdout, stderr } = await cli(['run', ALARMS], INPUT);
    expect(stdout.match(/Batch: \d+/g)).toEqual(['Batch: 1']);
    expect(stdout).toContain('|ada |2026-01-01 00:00:10|');
    expect(stderr).toContain('Read 2 rows in 2 batches, and emitted 1 row.');
  });

  test('the end tells what is pending, and why', async () => {
    const { stderr } = await run(ALARMS, INPUT);
    expect(stderr).toContain(`1 timer is pending, from ${at('01:10')} on. The watermark is ${at('00:55')}`);
  });

  test('late rows are dropped, and their lines are named', async () => {
    const input = events(
      ['ada', '01:00'],
      ['late', '00:55'],
      ['bob', '00:56'],
      ['late', '00:01'],
      ['cy', '09:00'],
    );
    const { rows, stderr } = await run(ALARMS, input, '--batch-size', '1');
    expect(rows.map(({ user }) => user)).toEqual(['bob', 'ada']);
    expect(stderr).toContain('Dropped 2 late rows (lines 3, 5)');
  });

  test('many late rows are counted, and only the first are named', async () => {
    const input = events(['ada', '01:00']) + `late,${at('00:00')}\n`.repeat(7);
    const { stderr } = await run(ALARMS, input, '--batch-size', '1');
    expect(stderr).toContain('Dropped 7 late rows (lines 3, 4, 5, 6, 7 and more)');
  });
});

describe('processing time', () => {
  const CLOCK = ['--processing-time-column', 'ts'];
  const CLICKS = events(['ada', '00:00'], ['bob', '00:10'], ['ada', '00:30'], ['ada', '05:00']);

  test('stands still without a column, and the end names the flag', async () => {
    const { rows, stderr } = await run(SESSIONS, CLICKS);
    expect(rows).toEqual([]);
    expect(stderr).toContain('Processing time is 0, and only --processing-time-column moves it.');
  });

  test('follows a column, and timers fire between rows at their own times', async () => {
    expect((await run(SESSIONS, CLICKS, ...CLOCK)).rows).toEqual([
      { user: 'bob', clicks: 1, end: at('01:10') },
      { user: 'ada', clicks: 2, end: at('01:30') },
    ]);
  });

  test('never goes back, and says so', async () => {
    const input = events(['ada', '02:00'], ['bob', '00:00'], ['cy', '09:00']);
    const { rows, stderr } = await run(SESSIONS, input, ...CLOCK);
    expect(rows.map(({ end }) => end)).toEqual([at('03:00'), at('03:00')]);
    expect(stderr).toContain('The time on line 3 has passed already');
  });

  test('a timer that sets another keeps firing until the next row', async () => {
    const job = jobFile(`echoJob({
      timeMode: 'ProcessingTime',
      processor: () => ({
        init(handle) { this.handle = handle; },
        handleInputRows(_key, _rows, times) { this.handle.registerTimer(times.getCurrentProcessingTimeInMs() + 20_000); },
        handleExpiredTimer(key, times) {
          this.handleInputRows(key, [], times);
          return [new Date(times.getCurrentProcessingTimeInMs())];
        },
      }),
    })`);
    const { rows } = await run(job, events(['ada', '00:00'], ['bob', '01:10']), ...CLOCK);
    expect(rows.map(({ value }) => value)).toEqual([at('00:20'), at('00:40'), at('01:00')]);
  });

  test('a group function times out just after its deadline, from a column that its schema lacks', async () => {
    const job = jobFile(`tws.flatMapGroupsWithState({
      groupBy: 'user', inputStructType: 'user string', stateStructType: 'n long',
      outputMode: 'Update', timeoutConf: 'ProcessingTimeTimeout',
      *func(user, _rows, state) {
        if (state.hasTimedOut) return yield { user, at: new Date(state.getCurrentProcessingTimeMs()) };
        state.update({ n: 1 });
        state.setTimeoutDuration('10 seconds');
      },
    })`);
    const { rows } = await run(job, events(['ada', '00:00'], ['bob', '01:00']), ...CLOCK);
    expect(rows).toEqual([{ user: 'ada', at: at('00:10.001') }]);
  });

  test('a column that the file lacks is blamed on the flag', async () => {
    const result = await cli(['run', SESSIONS, '--processing-time-column', 'when'], CLICKS);
    expectFailure(result, 3, "lacks 'when', which --processing-time-column needs");
  });
});

describe('--backlog and --drain', () => {
  const deadlines = jobFile(`tws.flatMapGroupsWithState({
    groupBy: 'user', inputStructType: 'user string, ts timestamp', stateStructType: 'n long',
    outputMode: 'Update', timeoutConf: 'EventTimeTimeout', watermark: { column: 'ts', delay: '10 minutes' },
    *func(user, rows, state) {
      if (state.hasTimedOut) return state.remove(), yield { user };
      state.update({ n: 1 });
      for (const { ts } of rows) state.setTimeoutTimestamp(ts.getTime() + 20 * 60_000);
    },
  })`);
  const INPUT = lines('user,ts', 'a,2026-01-01T12:00:00Z', 'b,2026-01-01T11:00:00Z');

  test('a backlog lets in a row that a no-data batch would have made late', async () => {
    expect((await run(deadlines, INPUT, '--batch-size', '1')).stderr).toContain('Dropped 1 late row');
    const result = await cli(['run', deadlines, '--batch-size', '1', '--backlog'], INPUT);
    expectFailure(result, 1, 'line 3', 'INVALID_TIMEOUT_TIMESTAMP');
  });

  test('a backlog ends with the one no-data batch that is owed', async () => {
    const input = events(['ada', '00:00'], ['bob', '01:00']);
    const { rows, stderr } = await run(ALARMS, input, '--batch-size', '1', '--backlog');
    expect(rows).toEqual([{ user: 'ada', at: at('00:10') }]);
    expect(stderr).toContain('Read 2 rows in 3 batches');
  });

  test('a drain fires what is pending, in event time and in processing time', async () => {
    const { rows, stderr } = await run(deadlines, INPUT, '--batch-size', '1', '--drain');
    expect(rows).toEqual([{ user: 'a' }]);
    expect(stderr).not.toContain('pending');
    expect((await run(SESSIONS, 'user\nada\n', '--drain')).rows).toEqual([
      { user: 'ada', clicks: 1, end: '1970-01-01T00:01:00Z' },
    ]);
  });

  test('a drain is saved, also without new rows, so its timers fire once', async () => {
    const [input, args] = [events(['ada', '00:00']), ['--checkpoint', file('state.json')]];
    await run(ALARMS, input, ...args);
    const { rows, stderr } = await run(ALARMS, input, ...args, '--drain');
    expect(rows).toEqual([{ user: 'ada', at: at('00:10') }]);
    expect(stderr).toContain(`has moved the watermark to ${at('00:10')}`);
    expect((await run(ALARMS, input, ...args, '--drain')).rows).toEqual([]);
  });
});
