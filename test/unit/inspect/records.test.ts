// What the history holds about a run, at its edges.
import { expect, test } from 'vitest';
import { StreamTester, TwsTester } from 'tws-tester';
import { jobOf } from '../../support/harness.js';

const withTimers = { timeMode: 'ProcessingTime' };
const kindsOf = (stream) => stream.timeline().steps.map(({ kind }) => kind);

test('query and run ids are UUIDs, and a restart gets a new run id', () => {
  const first = new StreamTester(jobOf());
  first.batch();
  const second = new StreamTester(jobOf(), { checkpoint: first.checkpoint() });
  second.batch();
  const [before, after] = [first.lastProgress, second.lastProgress];
  for (const id of [before.id, before.runId, after.runId])
    expect(id).toMatch(/^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-8[\da-f]{3}-[\da-f]{12}$/);
  expect([after.id === before.id, after.runId === before.runId, before.id === before.runId]).toEqual([
    true,
    false,
    false,
  ]);
});

test('a restart adds no step, and the next move of the clock starts where it stood', () => {
  const job = jobOf(undefined, withTimers);
  const first = new StreamTester(job);
  expect(new StreamTester(job, { checkpoint: first.checkpoint() }).stateMetadata()).toEqual([]);
  first.advanceProcessingTime(10);
  const second = new StreamTester(job, { checkpoint: first.checkpoint() });
  expect(kindsOf(second)).toEqual([]);
  second.advanceProcessingTime(5);
  expect(second.timeline().steps).toMatchObject([
    { from: { processingTime: 10, watermark: 0 }, processingTime: 15 },
  ]);
});

test('the calls of a batch that failed are in no later one', () => {
  const stream = new StreamTester(jobOf());
  expect(() => stream.batch([{ k: 'a' }, { k: 'b', act: () => JSON.parse('') }])).toThrow(SyntaxError);
  const first = kindsOf(stream);
  stream.batch([{ k: 'c' }]);
  expect([first, kindsOf(stream)]).toEqual([[], ['rows']]);
});

test('a batch keeps the rows of its first thousand calls only', () => {
  const stream = new StreamTester(jobOf());
  stream.batch(Array.from({ length: 1002 }, (_, k) => ({ k })));
  const { steps } = stream.timeline();
  expect(steps[999]).toMatchObject({ rowsIn: [{ k: 999 }], rowsOut: [{ k: 999 }] });
  expect(steps[1001]).toMatchObject({ rowsIn: [], rowsInCount: 1, rowsOut: [], rowsOutCount: 1 });
});

test('a row without a prototype is copied for the timeline too', () => {
  const stream = new StreamTester(jobOf());
  const row = Object.assign(Object.create(null), { k: 'a', n: 1 });
  stream.batch([row]);
  row.n = 2;
  expect(stream.timeline().steps[0].rowsIn).toEqual([{ k: 'a', n: 1 }]);
});

test('in processing time, a move of the watermark is followed by a batch even in output mode Complete', () => {
  const watermark = { column: 'ts', delay: 0 };
  const stream = new StreamTester(jobOf(undefined, { ...withTimers, watermark, outputMode: 'Complete' }));
  stream.process([{ k: 'a', ts: 5 }]);
  expect(stream.recentProgress.map(({ numInputRows }) => numInputRows)).toEqual([1, 0]);
});

test('a first call that fails leaves only the initial state in the timeline', () => {
  const processor = {
    init() {},
    handleInitialState() {},
    handleInputRows: (_key, rows) => JSON.parse([...rows][0]),
  };
  const tester = new TwsTester(processor, { initialState: [['a', 1]] });
  expect(() => tester.test('a', [''])).toThrow(SyntaxError);
  tester.test('a', ['[]']);
  expect(kindsOf(tester)).toEqual(['initialState', 'rows']);
});
