// What the comparison with Spark cannot reach: jobs without schemas, bad input, and calls that fail.
import { describe, expect, test } from 'vitest';
import { Row, StreamTester, transformWithState } from 'tws-tester';
import { RunningCount } from '../../support/processors/running-count.js';
import { echo, expectError, jobOf } from '../../support/harness.js';

const eventTime = (delay) => ({ timeMode: 'EventTime', watermark: { column: 'ts', delay } });
const timerAt = (time) => (_, handle) => handle.registerTimer(time);
const UNRESOLVED = 'UNRESOLVED_COLUMN.WITH_SUGGESTION';

describe('rows and keys', () => {
  test('keys come in ascending order, and the rows of a key in input order, untouched', () => {
    const rows = [{ k: 'b', n: 1 }, { k: null }, { k: 'a' }, { k: 'b', n: 0 }];
    const output = new StreamTester(jobOf()).batch(rows);
    expect(output.map((row) => rows.indexOf(row))).toEqual([1, 2, 0, 3]);
  });

  test('an array of columns gives an array as the key, even of one', () => {
    const keysOf = (groupBy) =>
      new StreamTester(
        transformWithState({ processor: () => ({ init() {}, handleInputRows: (key) => [key] }), groupBy }),
      ).batch([{ a: 1, b: 2 }]);
    expect([keysOf('a'), keysOf(['a']), keysOf(['b', 'a'])]).toEqual([[1], [[1]], [[2, 1]]]);
  });

  test('a Row and a class instance have columns too', () => {
    class Click {
      get k() {
        return 'a';
      }
    }
    const stream = new StreamTester(
      transformWithState({ processor: () => new RunningCount(), groupBy: 'k' }),
    );
    expect(stream.batch([new Row({ k: 'a' }), new Click()])).toEqual([{ user: 'a', count: 2 }]);
  });

  test('with a schema, a key is read by it, and one that does not fit is refused', () => {
    const job = transformWithState({
      processor: () => new RunningCount(),
      groupBy: ['price'],
      inputStructType: 'price decimal(4,1)',
      initialState: [[[9], 5]],
    });
    const stream = new StreamTester(job);
    expect(stream.batch([{ price: 10 }, { price: '9.00' }])).toEqual([
      { user: ['9.0'], count: 6 },
      { user: ['10.0'], count: 1 },
    ]);
    expect(stream.peekValueState('count', [10])).toBe(1);
    expectError(
      () => stream.peekValueState('count', ['ten']),
      'FIELD_DATA_TYPE_UNACCEPTABLE',
      "column 'price'",
    );
    expectError(() => stream.peekValueState('count', 10), 'INVALID_ARGUMENT', 'an array');
  });

  test('without a schema, keys are partitioned by their inferred type', () => {
    const partitionsOf = (keys, options) => {
      const stream = new StreamTester(
        transformWithState({ processor: () => new RunningCount(), groupBy: 'k', ...options }),
        { partitions: 200 },
      );
      stream.batch(keys.map((k) => ({ k })));
      return stream.readState({ stateVarName: 'count' }).map((row) => row.partition_id);
    };
    // Spark hashes 'a' to 1485273170.
    expect(partitionsOf(['a'])).toEqual([170]);
    for (const [type, keys] of [
      ['long', [1, -2, null]],
      ['double', [0.5, NaN]],
      ['timestamp', [new Date(1)]],
      ['array<long>', [[], [1, 2]]],
    ]) {
      expect(partitionsOf(keys)).toEqual(partitionsOf(keys, { inputStructType: `k ${type}` }));
    }
  });

  test("a missing column is an error that lists the row's own", () => {
    expectError(() => new StreamTester(jobOf()).batch([{ key: 'a' }]), UNRESOLVED, 'groupBy', "'key'");
    expectError(() => new StreamTester(jobOf(undefined, { groupBy: 'constructor' })).batch([{}]), UNRESOLVED);
    expectError(() => new StreamTester(jobOf()).batch([null]), UNRESOLVED);
    expectError(
      () => new StreamTester(jobOf(undefined, eventTime(0))).batch([{ k: 'a' }]),
      UNRESOLVED,
      'watermark.column',
    );
    expectError(
      () => new StreamTester(jobOf(undefined, eventTime(0))).batch([{ k: 'a', ts: 'noon' }]),
      'INVALID_TIME',
      "'ts'",
    );
  });
});

describe('mistakes that people make', () => {
  test('an event-time timer does not fire on an idle stream', () => {
    const stream = new StreamTester(jobOf(undefined, eventTime(5)));
    stream.process([{ k: 'a', ts: 10, act: timerAt(15) }]);
    expect([stream.advanceProcessingTime('1 hour'), stream.watermark, stream.peekTimers('a')]).toEqual([
      [],
      5,
      [15],
    ]);
    expect(stream.process([{ k: 'b', ts: 20, act() {} }])).toEqual([['a', 15]]);
  });

  test.each([
    ['batch', 1],
    ['process', 0],
  ])('after %s(), %d late rows are delivered', (method, delivered) => {
    const stream = new StreamTester(jobOf(undefined, eventTime(10)));
    stream[method]([{ k: 'a', ts: 15 }]);
    expect(stream.batch([{ k: 'a', ts: 4 }])).toHaveLength(delivered);
  });

  test('a field of the processor is shared by keys, and gone in the next batch', () => {
    const processor = () => ({
      seen: 0,
      init() {},
      handleInputRows() {
        return [++this.seen];
      },
    });
    const stream = new StreamTester(transformWithState({ processor, groupBy: 'k' }));
    expect([stream.batch([{ k: 'a' }, { k: 'b' }]), stream.batch([{ k: 'a' }])]).toEqual([[1, 2], [1]]);
  });

  test('state that is changed and not written back stays as it was', () => {
    const stream = new StreamTester(jobOf((handle) => handle.getValueState('v', 'n int')));
    stream.updateValueState('v', 'a', { n: 10 });
    const addTwenty = () => stream.batch([{ k: 'a', act: (v) => (v.get().n += 20) }]);
    expect([addTwenty(), addTwenty(), stream.peekValueState('v', 'a')]).toEqual([[30], [30], { n: 10 }]);
  });

  test('a ttl frees the state of idle keys', () => {
    const stream = new StreamTester(
      jobOf((handle) => handle.getValueState('n', 'int', { ttl: 10 }), { timeMode: 'ProcessingTime' }),
    );
    stream.batch(Array.from({ length: 1000 }, (_, k) => ({ k, act: (n) => n.update(1) })));
    stream.advanceProcessingTime(10);
    expect(stream.lastProgress.stateOperators[0]).toMatchObject({ numRowsTotal: 0, numRowsRemoved: 1000 });
  });
});

describe('a call that fails', () => {
  const failure = new Error('planted');

  function start() {
    const fault = { on: false };
    const declare = (handle) => [
      handle.deleteIfExists('scratch'),
      handle.getListState('list', 'int'),
      handle.getValueState('scratch', 'int'),
    ];
    const onTimer = (key) => {
      if (fault.on) throw failure;
      return [key];
    };
    const stream = new StreamTester(jobOf(declare, { ...eventTime(0), onTimer }), {
      partitions: 3,
      history: 2,
    });
    const rows = (ts) =>
      ['a', 'b', 'c'].map((k) => ({
        k,
        ts,
        act: ([, list, scratch], handle) =>
          void [list.appendValue(ts), scratch.update(ts), handle.registerTimer(ts)],
      }));
    stream.process(rows(10));
    stream.updateListState('list', 'by hand', [1]);
    return { stream, fault, next: () => stream.process(rows(20), { processingTime: 7 }) };
  }
  const observe = (stream) => [
    { ...stream.checkpoint(), id: 0, parentId: 0 },
    stream.recentProgress,
    stream.readState({
      stateVarName: 'list',
      readChangeFeed: true,
      changeStartBatchId: stream.stateMetadata()[0].minBatchId,
    }),
  ];

  test('in the second batch of process() undoes the first too, and can be made again', () => {
    const [failing, smooth] = [start(), start()];
    failing.fault.on = true;
    expect(failing.next).toThrow(failure);
    expect(observe(failing.stream)).toEqual(observe(smooth.stream));
    failing.fault.on = false;
    expect(failing.next()).toEqual(smooth.next());
    expect(observe(failing.stream)).toEqual(observe(smooth.stream));
  });

  test('cannot spoil the initial state for the next attempt', () => {
    const seen = [];
    const handleInitialState = (_key, { pages, at }) => seen.push([pages.push('/'), at.setTime(+at + 1)]);
    const job = transformWithState({
      processor: () => ({ ...echo, handleInitialState }),
      groupBy: 'k',
      initialState: [['a', { pages: [], at: new Date(0) }]],
    });
    const stream = new StreamTester(job).foreachBatch(() => expect(seen).toHaveLength(2));
    expect(() => stream.batch()).toThrow();
    stream.batch();
    expect(seen).toEqual([
      [1, 1],
      [1, 1],
    ]);
  });

  test('in batch 0 leaves the initial state to be handled again', () => {
    const stream = new StreamTester(
      transformWithState({
        processor: () => new RunningCount(),
        groupBy: 'k',
        initialState: [['a', 5]],
        outputStructType: 'user string, count int',
      }),
    );
    expectError(() => stream.batch([{ k: 1 }]), 'FIELD_DATA_TYPE_UNACCEPTABLE_WITH_NAME');
    expect([stream.peekValueState('count', 'a'), stream.lastProgress, stream.stateMetadata()]).toEqual([
      undefined,
      undefined,
      [],
    ]);
    expect(stream.batch([{ k: 'a' }])).toEqual([{ user: 'a', count: 6 }]);
  });
});

describe('progress', () => {
  test('reaches a listener after each batch, and is kept within the history', () => {
    const stream = new StreamTester(jobOf(undefined, eventTime(0)), { history: 2 });
    const seen = [];
    const listener = {
      onQueryProgress: ({ progress }) => seen.push([progress.batchId, progress.numInputRows]),
    };
    stream.addListener(listener);
    stream.process([{ k: 'a', ts: 5, act: timerAt(5) }]);
    expect(stream.lastProgress.stateOperators[0].customMetrics.numExpiredTimers).toBe(1);
    stream.removeListener(listener);
    stream.batch();
    expect(seen).toEqual([
      [0, 1],
      [1, 0],
    ]);
    expect(stream.recentProgress.map(({ batchId }) => batchId)).toEqual([1, 2]);
  });

  test('a listener that throws undoes the batch', () => {
    const stream = new StreamTester(jobOf(undefined, eventTime(0)));
    stream.addListener({ onQueryProgress: () => expect.fail('from the listener') });
    expect(() => stream.batch([{ k: 'a', ts: 5 }])).toThrow('from the listener');
    expect([stream.watermark, stream.lastProgress]).toEqual([0, undefined]);
  });

  test('counts every row that a put writes, and none that were written by hand', () => {
    const stream = new StreamTester(jobOf((handle) => handle.getListState('list', 'int')));
    stream.updateListState('list', 'b', [1]);
    stream.batch([{ k: 'a', act: (list) => void [list.appendValue(1), list.put([2, 3])] }]);
    expect(stream.lastProgress.stateOperators[0]).toMatchObject({ numRowsUpdated: 3, numRowsTotal: 2 });
  });

  test('copes with a clock past the last Date', () => {
    const stream = new StreamTester(jobOf());
    stream.batch([], { processingTime: Number.MAX_SAFE_INTEGER });
    expect(stream.lastProgress.timestamp).toBe('9007199254740991');
  });

  test('a processor sees the id of its batch', () => {
    const stream = new StreamTester(jobOf());
    const batchId = () => stream.batch([{ k: 'a', act: (_, handle) => handle.getQueryInfo().getBatchId() }]);
    expect([batchId(), batchId()]).toEqual([[0], [1]]);
  });
});

test.each([
  [{ processor: echo }, 'INVALID_ARGUMENT', '() => new MyProcessor()'],
  [{ processor: RunningCount }, 'INVALID_ARGUMENT', '() => new MyProcessor()'],
  [{ processor: async () => echo }, 'ASYNC_HANDLER', 'processor is async'],
  [{ groupby: 'k' }, 'UNKNOWN_OPTION', "'groupBy'"],
  [{ groupBy: [] }, 'INVALID_ARGUMENT', 'groupBy'],
  [{ groupBy: undefined }, 'INVALID_ARGUMENT', 'groupBy'],
  [{ inputStructType: 'key string' }, UNRESOLVED, "'key'"],
  [{ watermark: { column: 'ts' } }, 'INVALID_DURATION', 'watermark.delay'],
  [{ watermark: { column: 'ts', dealy: 1 } }, 'UNKNOWN_OPTION', "'delay'"],
  [eventTime("interval '1 2:3:4' day to hour"), 'CANNOT_PARSE_INTERVAL', 'does not match its units'],
  [eventTime("interval '1 25' day to hour"), 'CANNOT_PARSE_INTERVAL', 'does not match its units'],
  [
    { ...eventTime(0), inputStructType: 'k string, ts long' },
    'EVENT_TIME_IS_NOT_ON_TIMESTAMP_TYPE',
    'bigint',
  ],
  [{ ...eventTime(0), outputStructType: 'at timestamp', eventTimeColumnName: 'ts' }, UNRESOLVED, "'at'"],
  [{ initialState: [['a', 1]] }, 'INITIAL_STATE_NOT_HANDLED', 'handleInitialState'],
])('a job with %o is refused before any batch', (options, condition, phrase) => {
  expectError(() => new StreamTester(jobOf(undefined, options)), condition, phrase);
});

test('bad arguments to the tester are refused', () => {
  expectError(() => new StreamTester(echo), 'INVALID_ARGUMENT', 'transformWithState');
  expectError(() => new StreamTester(jobOf(), { partitions: 0 }), 'INVALID_ARGUMENT', 'partitions');
  expectError(() => new StreamTester(jobOf(), { history: -1 }), 'INVALID_ARGUMENT', 'history');
  expectError(() => new StreamTester(jobOf(), { stateEncoding: 'json' }), 'INVALID_ARGUMENT', "'avro'");
  const stream = new StreamTester(jobOf());
  stream.batch([], { processingTime: 5 });
  expectError(() => stream.batch([], { processingTime: 4 }), 'CLOCK_MOVED_BACKWARDS');
  expectError(() => stream.batch([], { time: 4 }), 'UNKNOWN_OPTION', "'processingTime'");
  expectError(() => stream.batch({ k: 'a' }), 'INVALID_ARGUMENT', '[ ]');
  expectError(() => stream.batch([{ k: 'a', act: () => stream.checkpoint() }]), 'REENTRANT_CALL');
  expectError(() => stream.addListener(() => {}), 'INVALID_ARGUMENT', 'onQueryProgress');
});
