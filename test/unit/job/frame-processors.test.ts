import { expect, test } from 'vitest';
import {
  frameLength,
  PandasStatefulProcessor,
  StreamTester,
  transformWithState,
  TwsTester,
} from 'tws-tester';
import { RunningCount } from '../../support/processors/running-count.js';
import { expectError } from '../../support/harness.js';

class Totals extends PandasStatefulProcessor {
  init(handle) {
    this.handle = handle;
    this.total = handle.getValueState('total', 'long');
  }

  handleInitialState(_key, frame) {
    this.total.update(frame.total[0]);
  }

  *handleInputRows(key, frames) {
    for (const frame of frames) {
      this.total.update(frame.v.reduce((sum, v) => sum + v, this.total.get() ?? 0));
      yield { key: [key], total: [this.total.get()], rows: [frameLength(frame)] };
    }
    this.handle.registerTimer(10);
  }

  *handleExpiredTimer(key) {
    yield { key: [key], total: [this.total.get()], rows: [null] };
  }
}

const timeMode = 'ProcessingTime';
const initialState = [['a', { total: [100] }]];

test('testInPandas deals in frames, and test and the clock in rows', () => {
  const tester = new TwsTester(new Totals(), { timeMode, initialState });
  expect(tester.testInPandas('a', { v: [1, 2] })).toEqual({ key: ['a'], total: [103], rows: [2] });
  expect(tester.test('a', [{ v: 4 }])).toEqual([{ key: 'a', total: 107, rows: 1 }]);
  expect(tester.setProcessingTime(10)).toEqual([{ key: 'a', total: 107, rows: null }]);
});

test('testInPandas drives a row processor too', () => {
  expect(new TwsTester(new RunningCount()).testInPandas('a', { page: ['/', '/'] })).toEqual({
    user: ['a'],
    count: [2],
  });
});

test('with no rows, or only late ones, the handler gets one empty frame with its columns', () => {
  const tester = new TwsTester(new Totals(), { timeMode: 'EventTime', eventTimeExtractor: (row) => row.v });
  expect([tester.testInPandas('a', { v: [] }).rows, tester.testInPandas('a', { v: [0] }).rows]).toEqual([
    [0],
    [0],
  ]);
  expect(new TwsTester(new Totals(), { timeMode, inputStructType: 'v int' }).test('a', [])).toMatchObject([
    { rows: 0 },
  ]);
});

test("without output, the frame has the schema's columns, or none", () => {
  const silent = (options) =>
    new TwsTester({ usesFrames: true, init() {}, handleInputRows() {} }, options).testInPandas('a', {});
  expect([silent(), silent({ outputStructType: 'n int' })]).toEqual([{}, { n: [] }]);
});

test('in a stream, each key is cut into frames by its own count', () => {
  const stream = new StreamTester(
    transformWithState({
      processor: () => new Totals(),
      groupBy: 'k',
      timeMode,
      initialState,
      maxRecordsPerBatch: 2,
    }),
  );
  const output = stream.batch([...'aaabb'].map((k) => ({ k, v: 1 })));
  expect(output.map(({ total, rows }) => [total, rows])).toEqual([
    [102, 2],
    [103, 1],
    [2, 2],
  ]);
});

test('initial state must be a frame', () => {
  expectError(
    () => new TwsTester(new Totals(), { initialState: [['a', { total: 1 }]] }),
    'INVALID_FRAME',
    "key 'a'",
    "column 'total'",
  );
});

test('without a schema, the frames of one call must agree on their columns', () => {
  const tester = new TwsTester({
    usesFrames: true,
    init() {},
    handleInputRows: () => [{ total: [1] }, {}, { totl: [2] }],
  });
  expectError(() => tester.testInPandas('a', {}), 'RESULT_COLUMN_NAMES_MISMATCH', "'total'", "'totl'");
});
