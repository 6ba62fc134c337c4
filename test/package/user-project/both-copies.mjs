// The ESM and CommonJS builds in one process.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { Duration } from 'luxon';
import * as esm from 'tws-tester';

const cjs = createRequire(import.meta.url)('tws-tester');
assert.notEqual(cjs.TwsTester, esm.TwsTester);
assert.deepEqual(Object.keys(cjs).sort(), Object.keys(esm).sort());

const inputStructType = new esm.StructType([new cjs.StructField('id', cjs.withBigInt('long'))]);
const tester = new cjs.TwsTester({ init() {}, handleInputRows: (_, rows) => rows }, { inputStructType });
assert.deepEqual(tester.test('a', [new esm.Row({ id: 1 })]), [{ id: 1n }]);
assert.throws(() => tester.test('a', [{ di: 1 }]), esm.TwsError);
assert.ok(!(new Error('other') instanceof esm.TwsError));

// The main entry point loads luxon once it meets an interval, and nothing else.
const loaded = () =>
  new Set(
    Object.keys(createRequire(import.meta.url).cache).map(
      (path) => /node_modules[\\/]([^\\/]+)/.exec(path)?.[1],
    ),
  );
assert.deepEqual(loaded(), new Set(['tws-tester']));
const spans = new cjs.TwsTester(
  { init() {}, handleInputRows: (_, rows) => rows },
  { inputStructType: 'span interval' },
);
assert.equal(spans.test('a', [{ span: Duration.fromMillis(7_200_000) }])[0].span.hours, 2);
assert.deepEqual(loaded(), new Set(['tws-tester', 'luxon']));

// checkJob is synchronous in both, and a seed means the same.
const failures = [
  await import('tws-tester/fast-check'),
  createRequire(import.meta.url)('tws-tester/fast-check'),
].map(({ checkJob }) => {
  const job = esm.transformWithState({
    processor: () => ({ init() {}, handleInputRows: (_, rows) => rows }),
    groupBy: 'k',
    inputStructType: 'k string, n int',
  });
  try {
    checkJob(job, { seed: 7, invariant: ({ output }) => output.length < 3 });
  } catch (error) {
    return error.message;
  }
});
assert.match(failures[0], /of seed 7[^]*Input, 3 rows/);
assert.equal(failures[1], failures[0]);
