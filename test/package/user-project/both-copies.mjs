// The ESM and CommonJS builds in one process.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import * as esm from 'tws-tester';

const cjs = createRequire(import.meta.url)('tws-tester');
assert.notEqual(cjs.TwsTester, esm.TwsTester);
assert.deepEqual(Object.keys(cjs).sort(), Object.keys(esm).sort());

const inputStructType = new esm.StructType([new cjs.StructField('id', cjs.withBigInt('long'))]);
const tester = new cjs.TwsTester({ init() {}, handleInputRows: (_, rows) => rows }, { inputStructType });
assert.deepEqual(tester.test('a', [new esm.Row({ id: 1 })]), [{ id: 1n }]);
assert.throws(() => tester.test('a', [{ di: 1 }]), esm.TwsError);
assert.ok(!(new Error('other') instanceof esm.TwsError));

// The main entry point loads luxon and nothing else.
const loaded = Object.keys(createRequire(import.meta.url).cache).map(
  (path) => /node_modules[\\/]([^\\/]+)/.exec(path)?.[1],
);
assert.deepEqual([...new Set(loaded)].sort(), ['luxon', 'tws-tester']);
