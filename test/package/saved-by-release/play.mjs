// `save` writes a checkpoint of each job. `resume` goes on from those, and prints all that can be seen, as JSON.
import { readFileSync, writeFileSync } from 'node:fs';
import { argv, stdout } from 'node:process';
import { inspect } from 'node:util';
import { StreamTester } from 'tws-tester';
import { JOBS } from './jobs.mjs';

const row = (k, n, seconds) => ({ k, n, ts: new Date(seconds * 1000) });
const BEFORE = [
  [row('a', 1, 1), row('b', 2, 2)],
  [row('a', 3, 4), row(null, 4, 4)],
  [row('c', 5, 5), row('a', 6, 6)],
];
// The first row is late, and the second only just not: that tells the two saved watermarks apart.
const AFTER = [
  [row('a', 1, 1), row('b', 7, 4), row('a', 6, 6)],
  [],
  [row('c', 8, 9), row(null, 9, 9)],
  [row('a', 10, 20)],
  [],
  [],
];

const show = (value) => inspect(value, { depth: null, sorted: true });

const stateOf = (stream, { variables, hasTimers }) =>
  [
    ...variables.map((stateVarName) => ({ stateVarName })),
    ...(hasTimers ? [{ readRegisteredTimers: true }] : []),
  ].map((options) => stream.readState(options).map(show));

function save(name, { job, options }) {
  const stream = new StreamTester(job, options);
  for (const [index, rows] of BEFORE.entries()) stream.batch(rows, { processingTime: 1000 * (index + 1) });
  writeFileSync(`${name}.json`, JSON.stringify(stream.checkpoint()));
}

function goOn(kind, checkpoint) {
  const stream = new StreamTester(kind.next ?? kind.job, { checkpoint });
  const opened = stateOf(stream, kind);
  const batches = AFTER.map((rows, index) => ({
    // The first runs at the saved time.
    output: stream.batch(rows, index === 0 ? {} : { processingTime: 4000 + 1000 * index }).map(show),
    batchId: stream.lastProgress.batchId,
    timestamp: stream.lastProgress.timestamp,
    state: stateOf(stream, kind),
  }));
  return { opened, batches };
}

function resume(name, kind) {
  const saved = readFileSync(`${name}.json`, 'utf8');
  // After a batch, it is saved in the format of the build that runs this.
  const stream = new StreamTester(kind.job, { checkpoint: JSON.parse(saved) });
  stream.batch([]);
  return { ...goOn(kind, saved), savedAgain: goOn(kind, JSON.stringify(stream.checkpoint())) };
}

const step = { save, resume }[argv[2]];
stdout.write(JSON.stringify(Object.entries(JOBS).map(([name, kind]) => ({ name, ...step(name, kind) }))));
