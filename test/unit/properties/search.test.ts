import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { flatMapGroupsWithState, readStream, StreamTester, StructField, StructType } from 'tws-tester';
import { checkJob } from 'tws-tester/fast-check';
import { typedValues } from '../schema/arbitraries.js';
import { QUOTA } from './outside.js';
import { failureOf, keyedJob, rowsOf, shrunk } from './support.js';

const SEEDS = Array.from({ length: 6 }, (_, index) => index + 1);

/** Blocks a key after 50 failures in a row, and never clears the block. */
const lockout = keyedJob(
  'outcome string',
  function (_key, rows) {
    const { failures, blocked } = this.state;
    for (const { outcome } of rows) {
      failures.update(outcome === 'FAILED' ? (failures.get() ?? 0) + 1 : 0);
      if (failures.get() >= 50) blocked.update(true);
    }
  },
  {
    timeMode: 'ProcessingTime',
    state: { failures: { value: 'int', ttl: '1 hour' }, blocked: { value: 'boolean' } },
  },
);

describe('a count that takes many rows', () => {
  test.each([1, 2])('is reached, and shrunk to just those rows, under seed %d', (seed) => {
    const failure = failureOf(lockout, { properties: ['drains'], seed });
    expect(failure.message).toMatch(
      /'drains' failed[^]*state 'blocked'[^]*Input, 50 rows:[^]*'FAILED' }, 50 times/,
    );
  });

  test('is reached when the job imports its limit, and the rows must differ', () => {
    const job = keyedJob(
      'id string',
      function (_key, rows) {
        for (const { id } of rows) this.state.seen.updateValue(id, true);
        if ([...this.state.seen.keys()].length > QUOTA) throw new Error('full');
      },
      { state: { seen: { map: ['string', 'boolean'] } } },
    );
    expect(new Set(shrunk(job, 'id')).size).toBe(QUOTA + 1);
  });

  test('is not reached beyond the limits that were given', () => {
    const limits = { maxBatches: 7, maxRowsPerBatch: 7, maxKeys: 1 };
    const invariant = ({ rows }) => rows.length <= 7 && rows.every(({ k }) => k === rows[0].k);
    const report = checkJob(lockout, { ...limits, invariant, seed: 1, numRuns: 40, onWarning() {} });
    expect(report.longestStream).toBeLessThanOrEqual(49);
    expect(report.variables.blocked).toBe(0);
  });
});

describe('shrinking', () => {
  test('gets a stream of large batches down to the rows that matter', () => {
    expect(rowsOf(failureOf(lockout, { properties: ['drains'], maxRowsPerBatch: 150 }))).toHaveLength(50);
  });

  test('stops at its budget, and reports the best so far', () => {
    let rowsSeen = 0;
    const job = keyedJob('n int', (_key, rows) => {
      const { length } = [...rows];
      rowsSeen += length;
      if (length >= 600) throw new Error('too many');
    });
    const failure = failureOf(job, { properties: [], maxKeys: 1, maxBatches: 1, maxRowsPerBatch: 2000 });
    expect(failure.message).toContain('shrinking stopped at its limit');
    expect(rowsOf(failure).length).toBeGreaterThanOrEqual(600);
    // To try without each row in turn would take 600 times 600.
    expect(rowsSeen).toBeLessThan(150_000);
  });
});

test.each(SEEDS)('a deadline that a backlog puts behind the watermark is found under seed %d', (seed) => {
  const job = flatMapGroupsWithState({
    groupBy: 'k',
    inputStructType: 'k string, ts timestamp',
    watermark: { column: 'ts', delay: '10 minutes' },
    stateStructType: 'int',
    timeoutConf: 'EventTimeTimeout',
    func(_key, rows, state) {
      if (!state.hasTimedOut)
        state.setTimeoutTimestamp(Math.max(...Array.from(rows, ({ ts }) => +ts)), '20 minutes');
    },
  });
  const failure = failureOf(job, { seed });
  expect(failure.cause.condition).toBe('INVALID_TIMEOUT_TIMESTAMP');
  expect(rowsOf(failure)).toHaveLength(2);
});

test('a stream that got further is built on', () => {
  // A wrong word ends all progress, and the words are compared with no column.
  const job = keyedJob(
    'word string',
    function (_key, rows) {
      const steps = ['north', 'east', 'east', 'south', 'west', 'up', 'down'];
      for (const { word } of rows) {
        const at = this.state.at.get() ?? 0;
        this.state.at.update(word === steps[at] ? at + 1 : -1);
        if (this.state.at.get() === steps.length) throw new Error('open');
      }
    },
    { state: { at: { value: 'int' } } },
  );
  expect(shrunk(job, 'word', { properties: [] })).toHaveLength(7);
});

test('times of today are tried, which do not fit an int', () => {
  const job = keyedJob(
    'ts timestamp',
    function (_key, rows) {
      for (const { ts } of rows) this.state.last.update(+ts);
    },
    { state: { last: { value: 'int' } } },
  );
  expect(failureOf(job).cause.condition).toBe('VALUE_OUT_OF_BOUNDS');
});

describe('a job that throws', () => {
  const lineOf = ({ cause }) => /search\.test\.ts:\d+/.exec(cause.stack)[0];

  test('in a timer is told with the handler, key, batch and line', () => {
    const job = keyedJob(
      'n int',
      function () {
        this.handle.registerTimer(500);
      },
      { timeMode: 'ProcessingTime', handleExpiredTimer: (key) => key.missing.field },
    );
    const failure = failureOf(job, { batches: [{ processingTime: 0, rows: [{ k: 'z', n: 1 }] }] });
    expect(failure.property).toBe('no-errors');
    expect(failure.message).toContain(
      `It was thrown in handleExpiredTimer, for key 'z' and its timer at 500, in batch 1, at ${lineOf(failure)}. That batch follows the input`,
    );
  });

  test("from a call into the tester is told with the job's own line, and with its operator", () => {
    const job = readStream('k string')
      .dropDuplicates()
      .groupBy('k')
      .flatMapGroupsWithState({
        stateStructType: 'int',
        outputStructType: 'n int',
        func: (_key, _rows, state) => state.get(),
      });
    const failure = failureOf(job, { values: { k: ['z'] } });
    expect(failure.message).toContain(
      `in func of operator 0 (flatMapGroupsWithState), for key 'z', in batch 0, at ${lineOf(failure)}.`,
    );
  });

  test('in a step is told with the batch and line', () => {
    const failure = failureOf(readStream('k string').filter(({ k }) => k.missing.field));
    expect(failure.message).toContain(`It was thrown in batch 0, at ${lineOf(failure)}.`);
  });
});

test("'drains' names the call that left a key without a timeout", () => {
  const job = flatMapGroupsWithState({
    groupBy: 'k',
    inputStructType: 'k string, kind string',
    stateStructType: 'int',
    timeoutConf: 'ProcessingTimeTimeout',
    func(_key, rows, state) {
      if (state.hasTimedOut) return state.remove();
      if ([...rows].every(({ kind }) => kind === 'PING')) return;
      state.update(1);
      state.setTimeoutDuration(100);
    },
  });
  expect(failureOf(job, { properties: ['drains'] }).message).toMatch(
    /In batch 1, the call for key '\w+' with 1 row set no timeout, and so dropped the one at 100\./,
  );
});

test('a job that lets go of one row with each timer drains, however many it holds', () => {
  const job = keyedJob(
    'n int',
    function (_key, rows, timerValues) {
      this.state.waiting.update((this.state.waiting.get() ?? 0) + [...rows].length);
      this.handle.registerTimer(timerValues.getCurrentProcessingTimeInMs() + 1);
    },
    {
      timeMode: 'ProcessingTime',
      state: { waiting: { value: 'int' } },
      handleExpiredTimer(_key, timerValues) {
        const left = this.state.waiting.get() - 1;
        if (left === 0) return this.state.waiting.clear();
        this.state.waiting.update(left);
        this.handle.registerTimer(timerValues.getCurrentProcessingTimeInMs() + 1);
      },
    },
  );
  const batches = [{ processingTime: 0, rows: Array(500).fill({ k: 'a', n: 1 }) }];
  expect(() => checkJob(job, { properties: ['drains'], batches })).not.toThrow();
});

test.each([{}, { nulls: true, extremes: true }])('with %o, guided rows fit any schema', (options) => {
  const property = fc.property(typedValues().struct, ({ type }) => {
    const schema = new StructType(
      type.fields.map((field, at) => new StructField(`c${at}`, field.dataType, field.nullable)),
    );
    const job = readStream(schema).filter(({ c0, c1 }) => c0 !== 'a rather long word' && c1 !== 70_000.5);
    expect(
      checkJob(job, { ...options, seed: 1, numRuns: 3, properties: [], onWarning() {} }).streams,
    ).toBeGreaterThan(3);
  });
  fc.assert(property, { seed: 1, numRuns: 25, endOnFailure: true });
});

test('a failure has its input as data, and its seed gives the same one again', () => {
  const failure = failureOf(lockout, { properties: ['drains'], seed: 2 ** 31 + 5 });
  const stream = new StreamTester(lockout);
  for (const { rows, processingTime } of structuredClone(failure.batches))
    stream.batch(rows, { processingTime });
  expect(stream.peekValueState('blocked', rowsOf(failure)[0].k)).toBe(true);
  expect(failureOf(lockout, { properties: ['drains'], seed: failure.report.seed }).message).toBe(
    failure.message,
  );
});

test.each([
  ['Date.now()', () => Math.floor(Date.now() / 3e10)],
  ['new Date()', () => new Date().getUTCFullYear()],
  ['Date()', () => /\d{4}/.exec(Date())[0]],
  ['a subclass of Date', () => new (class extends Date {})().getUTCFullYear()],
])('the wall clock is noticed in a rare branch, through %s', (_name, readYear) => {
  const job = keyedJob('status string', function* (k, rows) {
    for (const { status } of rows) if (status === 'REFUNDED') yield { k, year: readYear() };
  });
  expect(failureOf(job).property).toBe('deterministic');
});
