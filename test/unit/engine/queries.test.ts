import { describe, expect, test } from 'vitest';
import { readStream, StreamTester } from 'tws-tester';
import 'tws-tester/vitest';
import {
  at,
  CLICK,
  click,
  fromMessages,
  hourlySessions,
  message,
  MINUTE,
  sessionOptions,
  source,
} from '../../support/click-query.js';
import { expectError } from '../../support/harness.js';

const FIRST_HOUR = { start: at(0), end: at(60) };

/** u1 has sessions that end at 15 and 40, with 2 pages and 1. */
function started(options = {}) {
  const stream = new StreamTester(fromMessages, options);
  stream.process([message('u1', 1, 2), message('u1', 1, 2), message('bot', 2, 500), message('u1', 3, 5)]);
  stream.process([message('u2', 4, 20)]);
  stream.process([message('u1', 5, 30)]);
  return stream;
}

const CLOSED = [
  { window: FIRST_HOUR, user: 'u1', sessions: 2, pages: 3 },
  { window: FIRST_HOUR, user: 'u2', sessions: 1, pages: 1 },
];

describe('a chain of operators', () => {
  test('what a timer emits reaches the window that the same watermark closes', () => {
    const stream = started();
    expect(stream.output).toEqual([]);
    expect(stream.process([message('u3', 6, 61)])).toEqual(CLOSED);
  });

  test('drain() ends the sessions, the windows and the dedupe', () => {
    const stream = started({ partitions: 3 });
    expect(stream.drain()).toEqualRows(CLOSED);
    expect(stream).toBeDrained();
  });

  test("drain() lets an earlier operator's clock run out before it closes the windows", () => {
    const echoTwice = () => ({
      init(handle) {
        this.handle = handle;
      },
      handleInputRows(_user, rows) {
        this.handle.registerTimer(5);
        return rows;
      },
      handleExpiredTimer: (user) => [click(user, 1, 1)],
    });
    const job = readStream(CLICK)
      .groupBy('user')
      .transformWithState({ processor: echoTwice, timeMode: 'ProcessingTime', outputStructType: CLICK })
      .withWatermark('ts', '1 minute')
      .groupBy()
      .window('ts', '1 hour')
      .agg({ n: 'count(*)' });
    const stream = new StreamTester(job);
    stream.process([click('u', 1, 1)]);
    expect(stream.drain()).toEqual([{ window: FIRST_HOUR, n: 2 }]);
  });

  test('a failure after the last operator undoes them all', () => {
    const stream = started();
    const before = stream.checkpoint();
    let fails = true;
    stream.foreach(() => {
      if (fails) throw new RangeError('the sink is down');
    });
    expect(() => stream.process([message('u3', 6, 61)])).toThrow('the sink is down');
    expect(stream.checkpoint()).toEqual(before);
    fails = false;
    expect(stream.process([message('u3', 6, 61)])).toEqual(CLOSED);
  });

  test('a restart may change the steps without state, but not the operators', () => {
    const checkpoint = JSON.stringify(started().checkpoint());
    const parsed = new StreamTester(hourlySessions(readStream(CLICK)), { checkpoint });
    expect(parsed.process([click('u1', 5, 30), click('u3', 6, 61)])).toEqual(CLOSED);
    expectError(
      () => new StreamTester(fromMessages.dropDuplicates(), { checkpoint }),
      'STREAMING_STATEFUL_OPERATOR_NOT_MATCH_IN_STATE_METADATA',
      "but the job's are 'dedupe', 'stateStoreSave'",
    );
  });

  test('a restart that adds a watermark lets the keys that were saved be evicted', () => {
    const first = new StreamTester(readStream(CLICK).dropDuplicates(['ts']));
    first.batch([click('a', 1, 1)]);
    const second = new StreamTester(source('a').dropDuplicates(['ts']), { checkpoint: first.checkpoint() });
    second.process([click('a', 1, 2)]);
    expect(second).toBeDrained();
  });
});

describe('looking into a query', () => {
  test('state is found by its name, and timers where there are any', () => {
    const stream = started();
    expect(stream.peekValueState('open', 'u1')).toBe(1);
    expect(stream).toHaveTimers('u1', [at(40)]);
    expect(stream.readState({ stateVarName: 'open' }).map(({ key }) => key.user)).toEqual(['u1', 'u2']);
    expect(stream.readState()).toEqual([
      { key: { window: FIRST_HOUR, user: 'u1' }, value: { count: 1, sum: 2 }, partition_id: 0 },
    ]);
    expect(stream.readState({ operatorId: 2 }).map(({ key }) => key)).toEqual([{ id: 5 }]);
    expectError(
      () => stream.peekValueState('opne', 'u1'),
      'STATE_NOT_EXISTS',
      "'seen', 'open', 'aggregates'",
    );
    expectError(() => stream.operator(3), 'INVALID_ARGUMENT', '1 for transformWithState');
  });

  test('where two operators could be meant, operator() chooses', () => {
    const sessions = (stream) => stream.groupBy('user').transformWithState(sessionOptions);
    const stream = new StreamTester(
      sessions(source('a')).union(sessions(readStream(CLICK, { name: 'b' }).withWatermark('ts', 0))),
    );
    stream.batch({ a: [click('u', 1, 1)], b: [click('u', 1, 2), click('u', 2, 2)] });
    expectError(() => stream.peekValueState('open', 'u'), 'AMBIGUOUS_OPERATOR', 'stream.operator(0)');
    expectError(() => stream.peekTimers('u'), 'AMBIGUOUS_OPERATOR');
    expect(stream.operator(1)).toHaveState('open', 'u', 2);
    stream.operator(0).updateValueState('open', 'u', 7);
    expect(stream.operator(0).watermark).toBe(MINUTE);
    expect(stream.drain().map(({ pages }) => pages)).toEqual([7, 2]);
  });

  test('explain() names the operator, and keeps to a key through the windows', () => {
    const stream = started();
    expect(stream.explain()).toContain(
      'In operator 2 (dropDuplicatesWithinWatermark): Batch 0 dropped 1 duplicate of key [1].',
    );
    expect(stream.explain({ key: 'u1' })).toContain(
      `The window from 0 to ${60 * MINUTE} of key 'u1' is open. The watermark is ${29 * MINUTE}: a row at ${61 * MINUTE} or later`,
    );
    expect(stream.explain({ key: 'u2' })).not.toContain('u1');
  });

  test('the timeline follows a row from operator to operator', () => {
    const stream = started();
    stream.drain();
    const timeline = stream.timeline({ key: 'u2' });
    const steps = timeline.steps.filter(({ kind }) => kind !== 'clock');
    expect(steps.map(({ operator, kind }) => `${operator.id} ${kind}`)).toEqual([
      '1 rows',
      '1 timer',
      '0 rows',
      '0 expiry',
    ]);
    expect(steps.at(-1)).toMatchObject({ rowsOut: [CLOSED[1]], endedAt: 60 * MINUTE });
    expect(timeline.toHTML()).toContain('transformWithState #1 &#39;u2&#39;');
  });

  test.each([
    [
      'a dedupe without the time',
      source('a').dropDuplicates('id'),
      "never evicts its 1 key, so its state only grows: the event-time column 'ts' is not among",
    ],
    [
      'a map after the watermark',
      source('a')
        .map((row) => row, CLICK)
        .groupBy('user')
        .transformWithState(sessionOptions),
      'It drops no late rows. The event-time column is lost at map()',
    ],
    [
      'a second watermark',
      source('a').groupBy('user').transformWithState(sessionOptions).withWatermark('end', 0),
      "withWatermark('end') is a second watermark",
    ],
    [
      'an idle source',
      source('a').union(source('b')),
      "held back at 0, though other rows would put it at 60000: no row has come from source 'b'",
    ],
  ])('explain() tells of %s', (_, job, sentence) => {
    const stream = new StreamTester(job);
    stream.process({ a: [click('u', 1, 1)] });
    expect(stream.explain()).toContain(sentence);
  });
});

describe('several sources', () => {
  const both = source('a').union(source('b'));

  test('the slower one sets the watermark', () => {
    const stream = new StreamTester(both);
    stream.batch({ a: [click('u', 1, 9)] });
    expect(stream.watermark).toBe(0);
    stream.batch({ b: [click('u', 1, 4)] });
    expect(stream.watermark).toBe(4 * MINUTE);
  });

  test('rows have to say which source they are for', () => {
    const stream = new StreamTester(both);
    expectError(() => stream.batch([click('u', 1, 1)]), 'INVALID_ARGUMENT', '{ a: [...], b: [...] }');
    expectError(() => stream.batch({ c: [] }), 'UNKNOWN_SOURCE', "'a', 'b'");
    expectError(
      () => stream.batch({ b: [{ id: 'x' }] }),
      'FIELD_DATA_TYPE_UNACCEPTABLE_WITH_NAME',
      "Row 0 of source 'b'",
    );
  });
});
