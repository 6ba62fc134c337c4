import { expect, onTestFinished, test, vi } from 'vitest';
import { flatMapGroupsWithState, readStream } from 'tws-tester';
import { checkJob } from 'tws-tester/fast-check';
import { keyedJob } from './support.js';

const QUICK = { seed: 1, numRuns: 5 };
// No search can make this word: it is neither in the job's text, nor spelt by its name.
const secret = ['z', 'q', '9'].join('');

const reminders = keyedJob(
  'word string, ts timestamp',
  function (_key, rows) {
    for (const { word, ts } of rows) {
      this.state.last.update(word);
      if (word !== secret) continue;
      this.state.armed.update(true);
      this.handle.registerTimer(+ts + 10);
    }
  },
  {
    timeMode: 'EventTime',
    watermark: { column: 'ts', delay: 0 },
    state: { last: { value: 'string' }, armed: { value: 'boolean' } },
    handleExpiredTimer: (k) => [{ k }],
  },
);

const gapsOf = (job, options) =>
  checkJob(job, { ...QUICK, onWarning() {}, ...options }).warnings.map((text) =>
    text.replace(/^In \d+ streams, /, ''),
  );

test('the report counts what a stream made the job do, once', async () => {
  const row = (k, word, ms) => ({ k, word, ts: new Date(ms) });
  const batches = [
    [row('a', secret, 100), row('a', 'x', 101), row('b', 'x', 102)],
    [],
    [row('b', 'x', 5)],
  ].map((rows) => ({ processingTime: 0, rows }));
  const reach = { calls: 2, timers: 1, outputs: 1, lateRows: 1, variables: { last: 3, armed: 1 } };
  const report = {
    ...reach,
    seed: undefined,
    streams: 1,
    rows: 4,
    longestStream: 4,
    operators: [{ id: 0, method: 'transformWithState', ...reach }],
    warnings: [],
  };
  expect(checkJob(reminders, { batches })).toEqual(report);
  expect(await checkJob(reminders, { batches })).toEqual(report);
});

test('a search warns of a variable, a timer and an output that it never reached, until it is given the word', () => {
  expect(gapsOf(reminders)).toEqual([
    "state 'armed' was never written.",
    'no timer fired, so handleExpiredTimer never ran.',
    'the job never emitted a row.',
  ]);
  expect(gapsOf(reminders, { values: { word: [secret, 'x'] } })).toEqual([]);
});

test('it warns of a timeout that never came, and of an operator that no row reached', () => {
  const waiting = flatMapGroupsWithState({
    groupBy: 'k',
    inputStructType: 'k string',
    stateStructType: 'int',
    timeoutConf: 'ProcessingTimeTimeout',
    func: (k, _rows, state) => [state.update(1) ?? k],
  });
  expect(gapsOf(waiting)).toEqual(['no key ever timed out.']);
  const blocked = readStream('k string')
    .dropDuplicates()
    .filter(({ k }) => k === secret)
    .dropDuplicates();
  expect(gapsOf(blocked)).toEqual([
    'no row reached operator 0 (dropDuplicates).',
    'the job never emitted a row.',
  ]);
});

test('warnings go to the console, or else to onWarning, which may fail the test', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const onWarning = (warning) => {
    throw new Error(warning);
  };
  expect(() => checkJob(reminders, { ...QUICK, onWarning })).toThrow("state 'armed' was never written");
  checkJob(reminders, { ...QUICK, values: { word: [secret] } });
  expect(warn).not.toHaveBeenCalled();
  checkJob(reminders, QUICK);
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/never emitted a row[^]*values or examples/)]]);
});
