// npm run test:queries: plays whole queries on real Spark and here, and compares them.
// See docs/evidence/spark-comparison.md.
import { existsSync, mkdtempSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { writeRecording } from '../conformance/recordings.js';
import { WholeComparison } from '../conformance/whole/compare.js';
import { likelyDeparture, recordedDeparture } from '../conformance/whole/departures.js';
import { generateWholeQueries } from '../conformance/whole/generate.js';
import { playWholeQuery } from '../conformance/whole/play.js';
import { writtenScalaWholeQueries } from '../conformance/whole/written-scala.js';
import { writtenWholeQueries } from '../conformance/whole/written.js';
import { askSpark } from './python.js';
import { tuneSpark } from './tuning.js';

const { values: flags } = parseArgs({
  options: {
    seed: { type: 'string', default: String(Math.floor(Math.random() * 1e9)) },
    queries: { type: 'string', default: '20' },
    written: { type: 'boolean' },
    scala: { type: 'boolean' },
    only: { type: 'string', default: '' },
    record: { type: 'boolean' },
    answers: { type: 'string' },
    offline: { type: 'boolean' },
    untuned: { type: 'boolean' },
  },
});

/** Each query has a plan of its own, for which generated code does not pay. --untuned checks that tuning changes nothing. */
const MORE_TUNING = {
  'spark.python.daemon.module': 'oracle.whole_daemon',
  'spark.sql.codegen.factoryMode': 'NO_CODEGEN',
  'spark.sql.codegen.wholeStage': false,
};

function refuse(message: string): never {
  console.error(message);
  process.exit(2);
}

function wholeNumber(name: string, least: number, most: number): number {
  const value = Number(flags[name]);
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  refuse(`--${name} takes a whole number from ${least} to ${most}.`);
}

/** What Spark has answered so far, by the query's text. */
function savedAnswers(file: string) {
  const lines = existsSync(file) ? readFileSync(file, 'utf8').split('\n').slice(0, -1) : [];
  return new Map(lines.map((line) => JSON.parse(line)).map((each) => [JSON.stringify(each.query), each]));
}

async function ask(queries, saveTo: string) {
  console.log(`Putting ${queries.length} queries to Spark. Its answers go to ${saveTo}`);
  if (!flags.untuned) tuneSpark(MORE_TUNING);
  await askSpark('whole', [{ queries, saveTo, isTuned: !flags.untuned }]);
}

if (flags.offline && !flags.answers) refuse('--offline needs --answers, the file of an earlier run.');
if (flags.scala && !flags.written) refuse('--scala needs --written.');
const written = flags.scala ? writtenScalaWholeQueries : writtenWholeQueries;
const seed = flags.written ? null : wholeNumber('seed', 0, 2 ** 31 - 1);
const all = seed === null ? written : generateWholeQueries(seed, wholeNumber('queries', 1, 10_000));
const chosen = all.filter(({ name }) => name.match(flags.only));
const file = resolve(flags.answers ?? join(mkdtempSync(join(tmpdir(), 'tws-answers-')), 'answers.jsonl'));

let saved = savedAnswers(file);
const missing = chosen.filter((query) => !saved.has(JSON.stringify(query)));
if (missing.length > 0 && !flags.offline) {
  await ask(missing, file);
  saved = savedAnswers(file);
}
const answers = chosen.flatMap((query) => saved.get(JSON.stringify(query)) ?? []);

if (flags.record) {
  if (answers.length < all.length)
    refuse(`A recording needs all ${all.length} answers, and has ${answers.length}.`);
  writeRecording(seed === null ? `whole-written${flags.scala ? '-scala' : ''}` : `whole-seed-${seed}`, {
    sparkVersion: answers[0].sparkVersion,
    seed,
    cases: answers.map(({ query, runs }) => [query, runs]),
  });
}

const total = { batches: 0, stateReads: 0, refusals: 0, departures: 0, differing: 0 };
for (const { query, runs } of answers) {
  const ours = playWholeQuery(query);
  const comparison = new WholeComparison().add(query, runs, ours);
  const [first] = comparison.differences;
  const reason = first && (recordedDeparture(query) ?? likelyDeparture(query, runs, ours));
  if (reason) {
    total.departures++;
    console.log(`${query.name} differs on purpose: ${reason}.`);
  } else if (first) {
    total.differing++;
    console.log(
      `${first.where}\n  Spark: ${first.spark.slice(0, 600)}\n  ours:  ${first.ours.slice(0, 600)}`,
    );
  } else {
    for (const name of ['batches', 'stateReads', 'refusals']) total[name] += comparison[name];
  }
}
const { batches, stateReads, refusals, departures, differing } = total;
console.log(`Spark answered ${answers.length} of ${chosen.length} queries.`);
console.log(
  `${answers.length - departures - differing} agree, in ${batches} batches, ${stateReads} reads of state and ${refusals} refusals.`,
);
console.log(`${departures} differ on purpose, and ${differing} without a known reason.`);
process.exitCode = differing > 0 || answers.length === 0 ? 1 : 0;
