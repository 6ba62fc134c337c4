import { describe, expect, test } from 'vitest';
import { StreamTester, transformWithState } from 'tws-tester';
import { RunningCount } from '../../support/processors/running-count.js';
import { expectError } from '../../support/harness.js';

const job = transformWithState({
  processor: () => new RunningCount(),
  groupBy: 'k',
  timeMode: 'EventTime',
  watermark: { column: 'ts', delay: 0 },
});
const clicks = (keys, ts = 100) => [...keys].map((k) => ({ k, ts }));
const failure = new Error('the database is down');
const later = () => new Promise((resolve) => setImmediate(resolve));

describe('output', () => {
  test('gathers rows until it is reset, and none from a call that fails', () => {
    const stream = new StreamTester(job);
    stream.batch(clicks('a'));
    stream.batch(clicks('a')).pop();
    expect(() => stream.batch([...clicks('a'), {}])).toThrow();
    expect(stream.output.map(({ count }) => count)).toEqual([1, 2]);
    stream.resetOutput();
    stream.batch(clicks('b', 200));
    expect(stream.output).toEqual([{ user: 'b', count: 1 }]);
  });

  test('that is switched off is an error, not an empty list', () => {
    const stream = new StreamTester(job, { keepOutput: false });
    stream.resetOutput();
    expect(stream.batch(clicks('a'))).toHaveLength(1);
    expectError(() => stream.output, 'OUTPUT_NOT_KEPT');
  });
});

describe.each([
  ['a synchronous writer', '', (work) => work()],
  ['an async writer', 'Async', (work) => later().then(work)],
])('%s', (_, suffix, settle) => {
  function start({ open = () => true, process = () => {}, close = () => {}, partitions = 1 } = {}) {
    const log = [];
    const step =
      (name, action) =>
      (...args) =>
        settle(() => (log.push([name, ...args]), action(...args)));
    const stream = new StreamTester(job, { partitions }).foreach({
      open: step('open', open),
      process: step('process', process),
      close: step('close', close),
    });
    return { stream, log, batch: async (rows) => stream[`batch${suffix}`](rows) };
  }
  const fail = () => {
    throw failure;
  };

  test('is opened and closed for each partition of each batch, even an empty one', async () => {
    const { log, batch } = start({ partitions: 2 });
    await batch(clicks('a'));
    await batch([]);
    // Spark hashes 'a' to an even number.
    expect(log).toEqual([
      ['open', 0, 0],
      ['process', { user: 'a', count: 1 }],
      ['close', null],
      ['open', 1, 0],
      ['close', null],
      ['open', 0, 1],
      ['close', null],
      ['open', 1, 1],
      ['close', null],
    ]);
  });

  test.each([false, undefined])('is only closed if open gives %s', async (answer) => {
    const { log, batch } = start({ open: () => answer });
    expect(await batch(clicks('a'))).toHaveLength(1);
    expect(log).toEqual([
      ['open', 0, 0],
      ['close', null],
    ]);
  });

  test('is not closed if open throws', async () => {
    const { log, batch } = start({ open: fail });
    await expect(batch(clicks('a'))).rejects.toBe(failure);
    expect(log).toEqual([['open', 0, 0]]);
  });

  test('is closed with the error of process, and gets the same batch again', async () => {
    let isDown = true;
    const { stream, log, batch } = start({ process: () => isDown && fail() });
    await expect(batch(clicks('ab'))).rejects.toBe(failure);
    expect(log.splice(0)).toEqual([
      ['open', 0, 0],
      ['process', { user: 'a', count: 1 }],
      ['close', failure],
    ]);
    expect([stream.output, stream.watermark, stream.peekValueState('count', 'a')]).toEqual([
      [],
      0,
      undefined,
    ]);
    isDown = false;
    await batch(clicks('ab'));
    expect(log.slice(0, 2)).toEqual([
      ['open', 0, 0],
      ['process', { user: 'a', count: 1 }],
    ]);
  });

  test('fails the batch if close throws', async () => {
    const { stream, batch } = start({ close: fail });
    await expect(batch(clicks('a'))).rejects.toBe(failure);
    expect(stream.lastProgress).toBeUndefined();
  });

  test('may be a function for each row, or for each batch', async () => {
    const seen = [];
    const stream = new StreamTester(job)
      .foreach((row) => settle(() => seen.push(row.user)))
      .foreachBatch((rows, batchId) => settle(() => seen.push([batchId, rows.length])));
    await stream[`process${suffix}`](clicks('ab'));
    await stream[`advanceProcessingTime${suffix}`](1);
    expect(seen).toEqual(['a', 'b', [0, 2], [1, 0], [2, 0]]);
  });
});

test('a plain call refuses a promise, names the call that can wait, and changes nothing', async () => {
  const stream = new StreamTester(job).foreachBatch(() => Promise.reject(failure));
  expectError(() => stream.process(clicks('a')), 'ASYNC_WRITER', 'await processAsync()');
  expect(stream.peekValueState('count', 'a')).toBeUndefined();
  await later();
});

test('a call that was not awaited blocks the next, and still ends well', async () => {
  const stream = new StreamTester(job).foreachBatch(later);
  const first = stream.batchAsync(clicks('a'));
  await expect(stream.batchAsync(clicks('a'))).rejects.toThrow('awaited');
  await first;
  expect(stream.output).toEqual([{ user: 'a', count: 1 }]);
});

test('what is no writer is refused at once', () => {
  const stream = new StreamTester(job);
  expectError(() => stream.foreach({ open() {} }), 'ATTRIBUTE_NOT_CALLABLE', 'process');
  expectError(() => stream.foreach({ process() {}, close: true }), 'ATTRIBUTE_NOT_CALLABLE', 'close');
  expectError(() => stream.foreach(), 'INVALID_ARGUMENT');
  expectError(() => stream.foreachBatch({}), 'INVALID_ARGUMENT');
});
