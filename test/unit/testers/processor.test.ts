import { runInNewContext } from 'node:vm';
import { describe, expect, test } from 'vitest';
import { Row, TwsTester } from 'tws-tester';
import { echo, expectError, harness, jobOf, nested } from '../../support/harness.js';

const WRONG_PHASE = 'STATEFUL_PROCESSOR_CANNOT_PERFORM_OPERATION_WITH_INVALID_HANDLE_STATE';
const withTimers = { timeMode: 'ProcessingTime' };

describe('phases', () => {
  test('state and timers are out of reach in init', () => {
    expectError(
      () => harness((handle) => handle.getValueState('n', 'int').get()),
      WRONG_PHASE,
      'n.get()',
      'in init',
    );
    expectError(
      () => harness((handle) => handle.registerTimer(1), withTimers),
      WRONG_PHASE,
      'registerTimer()',
    );
  });

  test.each(['getValueState', 'getListState', 'getMapState', 'deleteIfExists'])(
    '%s belongs in init',
    (method) => {
      expectError(
        () => harness().run('a', (_, handle) => handle[method]('n', 'int', 'int')),
        WRONG_PHASE,
        method,
      );
    },
  );

  test('no key lingers after a call', () => {
    const { run, state } = harness((handle) => handle.getValueState('n', 'int'));
    run('a', () => state.update(1));
    expectError(() => state.get(), WRONG_PHASE, 'peek');
  });

  test('close runs once, without state, and leaves only peeking', () => {
    let state;
    let closes = 0;
    const tester = new TwsTester({
      init: (handle) => (state = handle.getValueState('n', 'int')),
      handleInputRows: () => state.update(1),
      close() {
        closes++;
        expectError(() => state.clear(), WRONG_PHASE, 'in close');
      },
    });
    tester.test('a', []);
    tester.close();
    tester.close();
    expect([closes, tester.peekValueState('n', 'a')]).toEqual([1, 1]);
    expectError(() => tester.test('a', []), 'TESTER_CLOSED');
  });

  test('a handler cannot drive its own tester', () => {
    const { tester, run } = harness();
    expectError(() => run('a', () => tester.test('b', [])), 'REENTRANT_CALL');
  });

  test('the query info is fixed', () => {
    const info = harness().handle.getQueryInfo();
    expect(info.getBatchId()).toBe(0);
    expect(info.getQueryId()).toBe(harness().handle.getQueryInfo().getQueryId());
    expect(info.getRunId()).toMatch(/^[\da-f-]{36}$/);
  });
});

describe('declarations', () => {
  test.each([
    ...['', ' a', 'a\t', 'default'].map((name) => [
      name,
      'STATE_STORE_CANNOT_USE_COLUMN_FAMILY_WITH_INVALID_NAME',
    ]),
    ['$a', 'STATE_STORE_CANNOT_CREATE_COLUMN_FAMILY_WITH_RESERVED_CHARS'],
    [7, 'INVALID_ARGUMENT'],
  ])('the name %j is refused', (name, condition) => {
    expectError(() => harness((handle) => handle.getListState(name, 'int')), condition);
  });

  test('all kinds share one set of names', () => {
    const declare = (handle) => [handle.getValueState('n', 'int'), handle.getMapState('n', 'int', 'int')];
    expectError(() => harness(declare), 'STATEFUL_PROCESSOR_DUPLICATE_STATE_VARIABLE_DEFINED', "'n'");
  });

  test.each(['char(2)', 'a array<varchar(2)>', 'interval', 'a interval day', 'map<int, interval year>'])(
    '%s cannot be state',
    (schema) => {
      expectError(
        () => harness((handle) => handle.getValueState('n', schema)),
        schema.includes('char') ? 'UNSUPPORTED_DATA_TYPE_FOR_ENCODER' : 'UNSUPPORTED_DATATYPE',
        "'n'",
      );
    },
  );

  test('deleteIfExists takes an unknown name, which may then be declared', () => {
    const { tester } = harness((handle) => [
      handle.deleteIfExists('__proto__'),
      handle.getValueState('__proto__', 'int'),
    ]);
    tester.updateValueState('__proto__', 'constructor', 1);
    expect(tester.peekValueState('__proto__', 'constructor')).toBe(1);
  });

  test('a mistyped option lists the known ones', () => {
    expectError(
      () => harness((handle) => handle.getValueState('n', 'int', { tll: 1 })),
      'UNKNOWN_OPTION',
      "'tll'",
      "'ttl'",
    );
    expectError(
      () => harness((handle) => handle.getValueState('n', 'int', 5000)),
      'INVALID_ARGUMENT',
      "'ttl'",
    );
    expectError(
      () => new TwsTester(echo, { timemode: 'None' }),
      'UNKNOWN_OPTION',
      "'timeMode', 'outputMode'",
    );
    expectError(
      () => new TwsTester(echo, { timeMode: 'Event' }),
      'STATEFUL_PROCESSOR_UNKNOWN_TIME_MODE',
      "'EventTime'",
    );
    expectError(
      () => new TwsTester(echo, { outputMode: 'Add' }),
      'STREAMING_OUTPUT_MODE.INVALID',
      "'Append'",
    );
  });
});

describe('initial state', () => {
  test('is handled in order of key, once for each pair, and may set timers', () => {
    let handle;
    const calls = [];
    const processor = {
      ...echo,
      init: (given) => (handle = given),
      handleInitialState(key, state) {
        calls.push([key, state]);
        handle.registerTimer(state);
      },
    };
    const tester = new TwsTester(processor, {
      ...withTimers,
      initialState: [
        ['b', 3],
        ['a', 2],
        ['b', 1],
      ],
    });
    expect(calls).toEqual([
      ['a', 2],
      ['b', 3],
      ['b', 1],
    ]);
    expect(tester.peekTimers('b')).toEqual([1, 3]);
  });

  test('is never silently lost', () => {
    const initialState = [['a', 1]];
    expectError(() => new TwsTester(echo, { initialState }), 'INITIAL_STATE_NOT_HANDLED');
    expectError(
      () => new TwsTester({ ...echo, *handleInitialState() {} }, { initialState }),
      'UDF_RETURN_TYPE',
      'generator',
    );
    expectError(() => new TwsTester(echo, { initialState: ['a', 1] }), 'INVALID_ARGUMENT', '[key, state]');
  });
});

describe('rows', () => {
  test('can be read once', () => {
    const tester = new TwsTester({ init() {}, handleInputRows: (_, rows) => [[...rows], [...rows]] });
    expect(tester.test('a', [1, 2])).toEqual([[1, 2], []]);
  });

  test('pass untouched without a schema, and are copied with one', () => {
    const row = { id: 1 };
    expect(new TwsTester(echo).test('a', [row])[0]).toBe(row);
    for (const option of ['inputStructType', 'outputStructType']) {
      const tester = new TwsTester(echo, { [option]: 'id long, note string' });
      expect(tester.test('a', [row])).toEqual([{ id: 1, note: null }]);
      expectError(
        () => tester.test('a', [row, { id: '2' }]),
        'FIELD_DATA_TYPE_UNACCEPTABLE_WITH_NAME',
        option,
        "key 'a'",
        'field id',
      );
      expectError(() => tester.test('a', [null]), 'FIELD_DATA_TYPE_UNACCEPTABLE', option);
      expectError(() => new TwsTester(echo, { [option]: 'long' }), 'INVALID_ARGUMENT', 'a list of columns');
    }
  });

  test.each([{ id: 1 }, 'text', 5])('the bare value %j is neither input nor output', (bare) => {
    expectError(() => new TwsTester(echo).test('a', bare), 'INVALID_ARGUMENT', '[ ]');
    expectError(
      () => new TwsTester({ init() {}, handleInputRows: () => bare }).test('a', []),
      'UDF_RETURN_TYPE',
      'handleInputRows',
    );
  });
});

describe('what is not a processor', () => {
  test.each(['init', 'handleInputRows', 'handleExpiredTimer', 'handleInitialState', 'close'])(
    'an async %s is refused by name',
    (name) => {
      expectError(() => new TwsTester({ ...echo, [name]: async () => {} }), 'ASYNC_HANDLER', name);
      expectError(() => new TwsTester({ ...echo, [name]: async function* () {} }), 'ASYNC_HANDLER', name);
    },
  );

  test('a plain function that returns a promise is refused, with no unhandled rejection', async () => {
    const tester = new TwsTester({ init() {}, handleInputRows: () => Promise.reject(new Error('later')) });
    expectError(() => tester.test('a', []), 'ASYNC_HANDLER', 'handleInputRows');
    await new Promise((resolve) => setImmediate(resolve));
  });

  test('a class, or an object without a handler, is refused', () => {
    expectError(() => new TwsTester(class {}), 'INVALID_ARGUMENT', 'new MyProcessor()');
    expectError(() => new TwsTester({ init() {} }), 'INVALID_ARGUMENT', 'handleInputRows');
  });
});

describe('a call that fails', () => {
  const failure = new RangeError('mine');
  const thrownBy = (action) => {
    try {
      action();
    } catch (error) {
      return error;
    }
  };

  test("throws the user's own error, and undoes the timers that had already fired", () => {
    let broken = true;
    const { tester, run } = harness((handle) => handle.getValueState('n', 'int', { ttl: 50 }), {
      ...withTimers,
      *onTimer({ key, state }) {
        state.update(2);
        yield key;
        if (key === 'b' && broken) throw failure;
      },
    });
    for (const key of ['a', 'b']) run(key, (state, handle) => [state.update(1), handle.registerTimer(10)]);

    expect(thrownBy(() => tester.setProcessingTime(100))).toBe(failure);
    expect([tester.processingTime, tester.peekValueState('n', 'a'), tester.peekTimers('a')]).toEqual([
      0,
      1,
      [10],
    ]);
    broken = false;
    expect(tester.setProcessingTime(100)).toEqual(['a', 'b']);
  });

  test('in the output check undoes the writes before it', () => {
    const { tester, run } = harness((handle) => handle.getListState('list', 'int'), {
      outputStructType: 'id int',
    });
    expectError(() => run('a', (list) => (list.appendValue(1), { di: 1 })), 'FIELD_NOT_FOUND');
    expect(tester.peekListState('list', 'a')).toEqual([]);
  });
});

describe('grouping keys', () => {
  const start = () => harness((handle) => handle.getValueState('n', 'int'), withTimers);

  test.each([
    [[1, 2], new Row([1, 2])],
    [
      { a: 1, b: [2] },
      { b: [2], a: 1 },
    ],
    [new Date(5), runInNewContext('new Date(5)')],
    [{ a: 1 }, runInNewContext('({ a: 1 })')],
    [NaN, NaN],
    [
      [NaN, 0],
      [NaN, -0],
    ],
    [null, null],
    [1, 1n],
    [
      new Map([
        [1, 2],
        [3, 4],
      ]),
      new Map([
        [3, 4],
        [1, 2],
      ]),
    ],
  ])('%o equals %o', (first, second) => {
    const { tester } = start();
    tester.updateValueState('n', first, 7);
    expect(tester.peekValueState('n', second)).toBe(7);
  });

  test('that differ are kept apart, and come back to a timer as they were given', () => {
    const keys = [
      null,
      false,
      1,
      5n,
      2n ** 60n,
      NaN,
      '',
      '\0[1]',
      '1',
      '[1]',
      '__proto__',
      'null',
      new Date(1),
      Uint8Array.of(1),
    ];
    keys.push([], [null], [1], [NaN], ['1'], [new Date(1)], JSON.parse('{"__proto__":1}'), { timestamp: 1 });
    const { tester, run } = start();
    for (const key of keys.toReversed()) run(key, (_, handle) => handle.registerTimer(1));
    expect(tester.setProcessingTime(1).map(([key]) => key)).toEqual(keys);
  });

  test('are copied', () => {
    const { tester, run } = start();
    const key = [1];
    run(key, (_, handle) => [key.push(2), handle.registerTimer(1)]);
    expect(tester.setProcessingTime(1)).toEqual([[[1], 1]]);
  });

  test.each([[undefined], [[undefined]], [() => {}], [new Set()], [new Date(NaN)], [new URL('file:///a')]])(
    '%o is no key',
    (key) => {
      expectError(() => start().tester.peekTimers(key), 'INVALID_KEY');
    },
  );

  test('that are cyclic or too deep are refused', () => {
    const cyclic = { children: [] };
    cyclic.children.push(cyclic, cyclic);
    const { tester } = start();
    expectError(() => tester.test(cyclic, []), 'CYCLIC_VALUE');
    expectError(
      () =>
        tester.test(
          nested(100_000, (inner) => [inner], 1),
          [],
        ),
      'NESTING_TOO_DEEP',
      '100',
    );
    expect(tester.peekTimers(nested(100, (inner) => [inner], 1))).toEqual([]);
  });
});

test('a job in place of a processor is pointed to StreamTester', () => {
  expectError(() => new TwsTester(jobOf()), 'INVALID_ARGUMENT', 'new StreamTester(job)');
});
