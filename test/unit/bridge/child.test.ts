// A real bundle in a real Node child. The test plays Python's part.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { writeBundle } from '../../../src/bridge/bundle.js';
import job from './probe-job.js';
import query from './query-job.js';

const outDir = mkdtempSync(join(tmpdir(), 'tws-child-'));
const pathOf = (file) => fileURLToPath(new URL(file, import.meta.url));
beforeAll(() =>
  Promise.all([
    writeBundle({ jobPath: pathOf('probe-job.ts'), job, outDir }),
    writeBundle({ jobPath: pathOf('query-job.ts'), job: query, outDir }),
  ]),
);
afterAll(() => rmSync(outDir, { recursive: true }));

const SETTINGS = { orderType: null, encoding: 'unsaferow', batchId: 0 };

async function startChild(name = 'probe_job', settings = SETTINGS) {
  const script = join(outDir, name, 'job.mjs');
  const child = spawn(process.execPath, ['--enable-source-maps', script, '3', '4', '5'], {
    stdio: ['ignore', 'pipe', 'pipe', 'pipe', 'pipe', 'pipe'],
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  const [, stdout, , requests, replies, lifeline] = child.stdio;
  const lines = createInterface({ input: replies })[Symbol.asyncIterator]();
  const receive = async () => JSON.parse((await lines.next()).value);
  const post = (message) => requests.write(`${JSON.stringify(message)}\n`);
  const send = (message) => (post(message), receive());
  const [, , description] = await receive();
  const [declarations] = await send([0, 'init', settings]);
  return { child, stdout, requests, lifeline, post, send, receive, description, declarations };
}

const rowsFor = (k, count = 1) => [0, 'handleInputRows', [0, 0], Array(count).fill({ k, n: 1 })];
const emitting = (result) => [[JSON.stringify({ result: JSON.stringify(result) }), null]];

test('the child describes its job, and declares its variables to Spark', async () => {
  const { description, declarations } = await startChild();
  expect(description).toMatchObject({
    root: { kind: 'processor', groupBy: ['k'], timeMode: 'ProcessingTime', inputs: [{ kind: 'source' }] },
    sources: [null],
  });
  expect(declarations.map((operation) => operation.slice(1, 4))).toEqual([
    ['declare', 'count', 'ValueState'],
    ['declare', 'map', 'MapState'],
  ]);
});

test('a value is read from Spark once, and its write travels with the result', async () => {
  const { send } = await startChild();
  expect(await send(rowsFor('count'))).toEqual([[], 'read', ['count', 'get']]);
  expect(await send({ value: 41 })).toEqual([[['count', 'update', { value: 42 }]], 'done', emitting(42)]);
});

test('a host that sends state ahead is told what to send, and is then asked for nothing', async () => {
  const { send } = await startChild('probe_job', { ...SETTINGS, sendsAhead: true });
  await send(rowsFor('count'));
  const [writes] = await send(null);
  expect(writes.at(-1)).toEqual([null, 'send_ahead', 'handleInputRows', ['count']]);
  await send(rowsFor('another key'));
  const ahead = [['count', [{ value: 41 }]]];
  expect(await send([...rowsFor('count'), ahead])).toEqual([
    [['count', 'update', { value: 42 }]],
    'done',
    emitting(42),
  ]);
  // Each of these keys reads nothing.
  const later = [];
  for (const key of ['b', 'c', 'd', 'e']) later.push((await send([...rowsFor(key), ahead]))[0]);
  expect(later).toEqual([[], [], [], [[null, 'send_ahead', 'handleInputRows', []]]]);
});

test('a large collection comes in parts, and many writes and rows leave in parts', async () => {
  const { post, send, receive } = await startChild();
  const entries = (from, count) =>
    Array.from({ length: count }, (_, at) => [{ value: from + at }, { value: 0 }]);
  await send(rowsFor('large'));
  for (const part of [entries(0, 2000), entries(2000, 2000), []]) post(part);
  const messages = [await receive()];
  while (messages.at(-1)[1] === 'part') messages.push(await receive());
  expect(messages.map(([writes, , rows]) => [writes.length, rows.length])).toEqual([
    [2000, 0],
    [2000, 0],
    [0, 2000],
    [0, 2000],
  ]);
});

test("map entries and timers come in the tester's order, whatever Spark's is", async () => {
  const { send } = await startChild();
  await send(rowsFor('order'));
  await send([256, 1, 2, -1].map((value) => [{ value }, { value: 0 }]));
  const [, , output] = await send([5000, 900, 1000]);
  expect(output).toEqual(
    emitting([
      [-1, 1, 2, 256],
      [900, 1000, 5000],
    ]),
  );
});

test('a value that does not fit never reaches Spark, and the stack names the line of the job', async () => {
  const [writes, kind, stack] = await (await startChild()).send(rowsFor('misfit'));
  expect([writes, kind]).toEqual([[], 'error']);
  expect(stack).toMatch(/^TwsError: .*'count'.*'seven'[^]*\(probe-job\.ts:7:/);
});

test('rows that come in several large parts make one call', async () => {
  const { send } = await startChild();
  await send([0, 'addRows', rowsFor('é', 20_000)[3]]);
  expect((await send(rowsFor('é', 5)))[2]).toEqual(emitting(20_005));
  expect((await send(rowsFor('é')))[2]).toContain('Spark has split the rows');
});

test('what a job prints stays out of the protocol', async () => {
  const { send, stdout } = await startChild();
  expect(await send(rowsFor('print'))).toEqual([[], 'done', [['{"result":null}', null]]]);
  expect(String(await once(stdout, 'data'))).toBe('[[],"done",[]]\n');
});

test('all that a job prints arrives, on both streams and at its exit', async () => {
  const { child, send, requests, lifeline } = await startChild();
  const printed = Promise.all([text(child.stdout), text(child.stderr)]);
  await send(rowsFor('flood'));
  lifeline.destroy();
  requests.end();
  const [out, error] = await printed;
  expect([out.length, out.slice(-10), error.length]).toEqual([1e6 + 9, 'o\nat exit\n', 1e6]);
});

test('the child ends with its input', async () => {
  const { child, requests } = await startChild();
  requests.end();
  expect(await once(child, 'exit')).toEqual([0, null]);
});

test('a child in an endless loop ends with its parent', async () => {
  const { child, stdout, post, lifeline } = await startChild();
  post(rowsFor('hang'));
  await once(stdout, 'data');
  lifeline.destroy();
  expect(await once(child, 'exit')).toEqual([null, 'SIGKILL']);
});

const [LAST, COUNTS, CLEANED, PARSED] = [0, 1, 4, 7];
const texts = (...results) => results.map((rows) => rows.map((row) => JSON.stringify(row)));

test("a query is described as a tree, in which neighbouring functions are one step and select is Spark's", async () => {
  const { description } = await startChild('query_job');
  const nodes = [description.root];
  while (nodes.at(-1).inputs.length > 0) nodes.push(nodes.at(-1).inputs[0]);
  expect(nodes).toMatchObject([
    { id: LAST, kind: 'processor', inputTimeColumn: null },
    { id: COUNTS, kind: 'groupFunction', inputTimeColumn: 'ts' },
    { kind: 'dedupe', groupBy: ['word'], isWithinWatermark: true },
    { kind: 'select' },
    { id: CLEANED, kind: 'step', newColumns: ['word'] },
    { kind: 'watermark', column: 'ts', delayMs: 1000 },
    { id: PARSED, kind: 'step', newColumns: ['word', 'ts', 'call'] },
    { kind: 'source', name: 'lines' },
  ]);
});

test('a function is called once for each row, and gives any number of rows for it', async () => {
  const { send } = await startChild('query_job');
  await send([PARSED, 'init']);
  const rows = ['a b', '', 'c'].map((line, at) => ({ line, at }));
  const row = (word, ts, call) => ({ word, ts, call });
  expect(await send([PARSED, 'apply', rows])).toEqual([
    [],
    'done',
    texts([row('a', 0, 1), row('b', 0, 1)], [], [row('c', 2, 3)]),
  ]);
});

test('of filter and withColumn, only the verdict and the new column go back', async () => {
  const { send } = await startChild('query_job');
  await send([CLEANED, 'init']);
  const rows = ['the', 'end'].map((word) => ({ word, ts: 5, call: 1 }));
  expect((await send([CLEANED, 'apply', rows]))[2]).toEqual(texts([], [{ word: 'END at 5' }]));
});

test("a step's error names the line of the job", async () => {
  const { send } = await startChild('query_job');
  await send([PARSED, 'init']);
  const [, kind, stack] = await send([PARSED, 'apply', [{ line: null, at: 0 }]]);
  expect([kind, stack]).toEqual(['error', expect.stringMatching(/^TypeError: [^]*\(query-job\.ts:7:/)]);
});

test('the calls for one operator leave the rows of another alone', async () => {
  const { send } = await startChild('query_job');
  await send([LAST, 'addRows', Array(2).fill({ word: 'a', n: 1 })]);
  await send([COUNTS, 'init', SETTINGS]);
  await send([COUNTS, 'addRows', Array(3).fill({ word: 'a', ts: 0 })]);
  const call = { clocks: [0, 0], key: ['a'], value: null, hasTimedOut: false, initial: null };
  expect((await send([COUNTS, 'handleGroup', call, []]))[2]).toEqual([['{"word":"a","n":3}', null]]);
  expect((await send([LAST, 'handleInputRows', [0, 0], []]))[2]).toEqual([['{"n":2}', null]]);
});

test('a key that has only initial state is saved, and is not called where the job skips such keys', async () => {
  const { send } = await startChild('query_job');
  await send([COUNTS, 'init', SETTINGS]);
  const call = { clocks: [0, 0], key: ['known'], value: null, hasTimedOut: false, initial: 0 };
  expect(await send([COUNTS, 'handleGroup', call, []])).toEqual([
    [[null, 'save', true, { value: 7 }, null]],
    'done',
    [],
  ]);
});

// Scala Spark then keeps an empty row, as the tester does. After a write of no value, it would remove the row.
test('a timeout that changes nothing is no write', async () => {
  const { send } = await startChild('query_job');
  await send([COUNTS, 'init', SETTINGS]);
  const call = { clocks: [0, 0], key: ['a'], value: null, hasTimedOut: true, initial: null };
  expect((await send([COUNTS, 'handleGroup', call, []]))[0]).toEqual([[null, 'save', false, null, null]]);
});
