import { describe, expect, test } from 'vitest';
import { defineProcessor, readStream, Row, StreamTester, transformWithState, TwsTester } from 'tws-tester';

const visits = defineProcessor({
  keyType: 'string',
  inputStructType: 'page string not null',
  outputStructType: 'user string, clicks long',
  state: {
    clicks: { value: 'long' },
    pages: { list: 'string', ttl: '1 hour' },
    byPage: { map: ['string', 'long'] },
  },
  handleInputRows(_user, rows, timerValues) {
    const { clicks, pages, byPage } = this.state;
    for (const { page } of rows) {
      clicks.update((clicks.get() ?? 0) + 1);
      pages.appendValue(page);
      byPage.updateValue(page, (byPage.getValue(page) ?? 0) + 1);
    }
    this.handle.registerTimer(timerValues.getCurrentProcessingTimeInMs() + 60_000);
  },
  *handleExpiredTimer(user) {
    yield { user, clicks: this.state.clicks.get() ?? 0 };
  },
});

const timeMode = 'ProcessingTime';
const testerOf = (definition, options = {}) => new TwsTester(defineProcessor(definition)(), options);

describe('a defined processor', () => {
  test('has a variable of each kind, with its TTL, and timers', () => {
    const tester = new TwsTester(visits(), { timeMode });
    tester.test('u1', [{ page: 'a' }, { page: 'b' }, { page: 'a' }]);
    expect(tester.peekListState('pages', 'u1')).toEqual(['a', 'b', 'a']);
    expect(Object.fromEntries(tester.peekMapState('byPage', 'u1'))).toEqual({ a: 2, b: 1 });
    expect(tester.advanceProcessingTime('1 hour')).toEqual([{ user: 'u1', clicks: 3 }]);
    expect(tester.peekListState('pages', 'u1')).toEqual([]);
    expect(tester.peekValueState('clicks', 'u1')).toBe(3);
  });

  test('shares nothing with another that the same function made', () => {
    const [one, other] = [new TwsTester(visits(), { timeMode }), new TwsTester(visits(), { timeMode })];
    one.test('u1', [{ page: 'a' }]);
    expect([one.peekValueState('clicks', 'u1'), other.peekValueState('clicks', 'u1')]).toEqual([
      1,
      undefined,
    ]);
  });

  test('runs init after its variables are declared, then the initial state, and close last', () => {
    const seen = [];
    const tester = testerOf(
      {
        state: { n: { value: 'int' } },
        init() {
          seen.push(Object.keys(this.state));
        },
        handleInitialState(key, n) {
          seen.push(key);
          this.state.n.update(n);
        },
        handleInputRows() {},
        close: () => void seen.push('closed'),
      },
      { initialState: [['a', 4]] },
    );
    tester.close();
    expect(seen).toEqual([['n'], 'a', 'closed']);
    expect(tester.peekValueState('n', 'a')).toBe(4);
  });

  test('sees only the columns that it names, in the form of their types', () => {
    const tester = testerOf({
      inputStructType: 'at timestamp, n int',
      handleInputRows: (_key, rows) => rows,
    });
    const expected = { at: new Date(5), n: null };
    expect(tester.test('a', [{ at: 5, more: true }, new Row({ more: 1, at: 5 })])).toStrictEqual([
      expected,
      expected,
    ]);
  });

  test('can read its rows only once', () => {
    const tester = testerOf({
      inputStructType: 'n int',
      handleInputRows: (_key, rows) => [...rows, ...rows],
    });
    expect(tester.test('a', [{ n: 1 }])).toEqual([{ n: 1 }]);
    expect(tester.explain()).toMatch(/defined-processors\.test\.ts:\d+/);
  });

  test.each([
    ['a key of another type', 7, { page: 'a' }, /The key 7 does not fit the processor's keyType/],
    ['a null key', null, { page: 'a' }, /The key is null/],
    ['a row without a column that it needs', 'u1', { pgae: 'a' }, /A row of key 'u1'.*page/],
  ])('refuses %s, and keeps nothing of the call', (_name, key, row, message) => {
    const tester = new TwsTester(visits(), { timeMode });
    expect(() => tester.test(key, [{ page: 'first' }, row])).toThrow(message);
    expect(tester.readState({ stateVarName: 'clicks' })).toEqual([]);
  });

  test('is refused a row that does not fit its output schema', () => {
    const tester = testerOf({ outputStructType: 'n int', handleInputRows: () => [{ n: 'one' }] });
    expect(() => tester.test('a', [])).toThrow(/handleInputRows emitted for key 'a'.*'one'/);
  });

  test.each([
    [{ handleInputRows: undefined }, /handleInputRows/],
    [{ async handleInputRows() {} }, /async/],
    [{ handleExpiredTimers() {} }, /handleExpiredTimer\b/],
    [{ state: [] }, /an object of variables/],
    [{ state: { n: 'long' } }, /state 'n'/],
    [{ state: { n: {} } }, /\{ value: schema \}/],
    [{ state: { n: { value: 'long', list: 'long' } } }, /\{ value: schema \}/],
    [{ state: { n: { map: ['long'] } } }, /\[keySchema, valueSchema\]/],
    [{ state: { n: { value: 'lnog' } } }, /lnog/],
  ])('is refused when it is defined with %o', (parts, message) => {
    expect(() => defineProcessor({ handleInputRows() {}, ...parts })).toThrow(message);
  });
});

describe('in a job', () => {
  const rows = [
    { user: 'u1', page: 'a' },
    { user: 'u2', page: 'a' },
  ];

  test('it brings the output schema, which later steps can use', () => {
    const job = readStream('user string, page string')
      .groupBy('user')
      .transformWithState({ processor: visits, timeMode })
      .select(['clicks']);
    const stream = new StreamTester(job);
    stream.batch(rows);
    expect(stream.drain()).toEqual([{ clicks: 1 }, { clicks: 1 }]);
  });

  test('its state survives a restart', () => {
    const job = transformWithState({ processor: visits, groupBy: 'user', timeMode });
    const stream = new StreamTester(job);
    stream.batch(rows);
    const restarted = new StreamTester(job, { checkpoint: stream.checkpoint() });
    restarted.batch(rows);
    expect(restarted.peekValueState('clicks', 'u2')).toBe(2);
  });

  test('brackets too many, or too few, get an error that says so', () => {
    const users = readStream('user string, page string').groupBy('user');
    expect(() => users.transformWithState({ processor: visits(), timeMode })).toThrow(/without brackets/);
    expect(() => new TwsTester(visits, { timeMode })).toThrow(/myProcessor\(\) if defineProcessor/);
  });

  test('a stream that lacks a column which it reads is refused', () => {
    const users = readStream('user string, pgae string').groupBy('user');
    expect(() => users.transformWithState({ processor: visits, timeMode })).toThrow(
      /The processor's inputStructType.*'page'/,
    );
  });
});
