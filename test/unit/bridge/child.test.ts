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
import { specOf } from '../../../src/job/job-spec.js';
import { writeBundle } from '../../../src/bridge/bundle.js';
import job from './probe-job.js';

const outDir = mkdtempSync(join(tmpdir(), 'tws-child-'));
const jobPath = fileURLToPath(new URL('probe-job.ts', import.meta.url));
beforeAll(() => writeBundle({ jobPath, spec: specOf(job), outDir }));
afterAll(() => rmSync(outDir, { recursive: true }));

async function startChild() {
  const script = join(outDir, 'probe_job/job.mjs');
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
  const [declarations] = await send(['init', { orderType: null, encoding: 'unsaferow', batchId: 0 }]);
  return { child, stdout, requests, lifeline, post, send, description, declarations };
}

const rowsFor = (k, count = 1) => ['handleInputRows', [0, 0], Array(count).fill({ k, n: 1 })];
const emitting = (result) => [[JSON.stringify({ result: JSON.stringify(result) }), null]];

test('the child describes its job, and declares its variables to Spark', async () => {
  const { description, declarations } = await startChild();
  expect(description).toMatchObject({ groupBy: ['k'], timeMode: 'ProcessingTime', group: null });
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
  await send(['addRows', rowsFor('é', 20_000)[2]]);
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
