// npm run test:spark: plays queries on real Spark and here, and compares them. See docs/evidence/spark-comparison.md.
import { parseArgs } from 'node:util';
import { askBridge } from './bridge/ask.js';
import { BridgeComparison } from './bridge/compare.js';
import { compareWholeQueries } from './bridge/whole.js';
import { Comparison } from '../conformance/compare.js';
import { coreQuestions } from '../conformance/core-cases.js';
import { generateQueries } from '../conformance/generate.js';
import { groupStateQuestions } from '../conformance/group-state-cases.js';
import { playQuery } from '../conformance/play.js';
import { askSpark } from './python.js';
import { readRecording, writeRecording } from '../conformance/recordings.js';
import { statelessQuestions } from '../conformance/stateless-cases.js';
import { tuneSpark } from './tuning.js';
import { WRITTEN } from '../conformance/written-sets.js';

const { values: flags } = parseArgs({
  options: {
    seed: { type: 'string', default: String(Math.floor(Math.random() * 1e9)) },
    queries: { type: 'string', default: '5' },
    keys: { type: 'string', default: '12' },
    api: { type: 'string', default: 'rows' },
    stateless: { type: 'boolean' },
    'group-states': { type: 'boolean' },
    written: { type: 'boolean' },
    core: { type: 'boolean' },
    record: { type: 'boolean' },
    whole: { type: 'boolean' },
    bridge: { type: 'boolean' },
    host: { type: 'string', default: 'python' },
    only: { type: 'string', default: '' },
  },
});

function wholeNumber(name: string, least: number, most: number): number {
  const value = Number(flags[name]);
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  console.error(`--${name} takes a whole number from ${least} to ${most}.`);
  process.exit(2);
}

async function ask(topic: string, name: string, seed: number | null, questions, wholeSet = questions) {
  console.log(`Putting ${questions.length} questions to Spark (${name})...`);
  const { sparkVersion, answers } = await (flags.bridge
    ? askBridge(questions, flags.host)
    : askSpark(topic, questions));
  const cases = questions.map((question, index) => [question, answers[index]]);
  if (flags.record || topic !== 'queries')
    writeRecording(name, {
      sparkVersion,
      seed,
      cases: wholeSet === questions ? cases : merged(name, wholeSet, cases),
    });
  return cases;
}

/** The questions that were not asked again keep their recorded answers. */
function merged(name: string, wholeSet, cases) {
  const known = new Map(
    [...readRecording(name).cases, ...cases].map((each) => [JSON.stringify(each[0]), each]),
  );
  return wholeSet.flatMap((question) => {
    const each = known.get(JSON.stringify(question));
    return each ? [each] : [];
  });
}

function askQueries(seed: number) {
  if (!['rows', 'frames', 'groups', 'scala'].includes(flags.api)) {
    console.error('--api takes rows, frames, groups or scala.');
    process.exit(2);
  }
  if (flags.api === 'scala' && !flags.bridge) tuneSpark();
  const api = flags.api === 'rows' ? undefined : flags.api;
  if (flags.written) {
    const recording = `queries-written${api ? `-${api.replace('frames', 'groups')}` : ''}`;
    const all = WRITTEN[recording];
    const chosen = all.filter(({ name }) => name.match(flags.only));
    return ask('queries', recording, null, chosen, all);
  }
  const queries = generateQueries(seed, wholeNumber('queries', 1, 1000), wholeNumber('keys', 1, 80), api);
  return ask('queries', `queries-${api ? `${api}-` : ''}seed-${seed}`, seed, queries);
}

const seed = wholeNumber('seed', 0, 2 ** 31 - 1);
if (flags.record && flags.bridge) {
  console.error('A recording holds what Python plays. Leave out --bridge.');
  process.exit(2);
}
if (flags.whole && !flags.bridge) {
  console.error('--whole needs --bridge. Without the bridge, npm run test:queries plays whole queries.');
  process.exit(2);
}
if (flags.whole) {
  const isSame = await compareWholeQueries(seed, wholeNumber('queries', 1, 1000), flags.only, flags.host);
  process.exitCode = isSame ? 0 : 1;
} else if (flags.core || flags.stateless || flags['group-states']) {
  if (flags.core) await ask('core', 'core', null, coreQuestions);
  if (flags.stateless) await ask('stateless', 'stateless', seed, statelessQuestions(seed));
  if (flags['group-states']) await ask('group_states', 'group-states', seed, groupStateQuestions(seed));
  console.log('Recorded. npm test compares the answers.');
} else {
  const cases = await askQueries(seed);
  const comparison = flags.bridge ? new BridgeComparison(flags.host) : new Comparison();
  for (const [query, spark] of cases)
    if (comparison.covers(query)) comparison.add(query, spark, playQuery(query));
  const { operations, differingOperations, batches, differences } = comparison;
  for (const { where, spark, ours } of differences.slice(0, 20)) {
    console.log(`${where}\n  Spark: ${spark.slice(0, 600)}\n  ours:  ${ours.slice(0, 600)}`);
  }
  console.log(`${operations} operations compared in ${batches} batches; ${differingOperations} differ.`);
  console.log(`${differences.length} differences in all, with output, state and progress.`);
  process.exitCode = differences.length > 0 || operations === 0 ? 1 : 0;
}
