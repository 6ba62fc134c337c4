// Shows that the comparison can fail: each fault is planted in a bundled copy of the source, and must be noticed.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import { build } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { Comparison } from './compare.js';
import { tooFarDeadlines } from './group-state-cases.js';
import { readRecording, recordingNames } from './recordings.js';
import { WholeComparison } from './whole/compare.js';
import { recordedDeparture } from './whole/departures.js';

const FAULTS = [
  [
    'a row at the watermark is kept',
    'engine/operators/operator.ts',
    'time <= this.lateWatermark',
    'time < this.lateWatermark',
  ],
  [
    'late rows are dropped in every mode',
    'engine/operators/calling-operator.ts',
    "boolean = this.timeMode === 'EventTime'",
    'boolean = true',
  ],
  [
    'the two watermarks are one',
    'engine/operators/operator.ts',
    'this.state.lateWatermark',
    'this.state.watermark',
  ],
  ['the watermark can fall', 'engine/watermarks.ts', 'Math.max(state.watermark, least)', 'least'],
  [
    'initial state is handled in every batch',
    'engine/operators/calling-operator.ts',
    'state.nextBatchId === 0',
    'true',
  ],
  [
    'output at the watermark is let through',
    'engine/operators/processor-operator.ts',
    '!this.isLate(time)',
    '!this.isLate(time + 1)',
  ],
  [
    'a timer fires only after its expiry',
    'state/storage/timers.ts',
    'timer.expiry <= time',
    'timer.expiry < time',
  ],
  [
    'a due timer from the input waits a batch',
    'state/storage/timers.ts',
    '[...dueBefore, ...registered]',
    '[...dueBefore]',
  ],
  ['timers fire by key', 'state/storage/timers.ts', 'a.expiry - b.expiry', '0'],
  ['state is still read at its expiry', 'state/storage/table.ts', 'cell.expiry > now', 'cell.expiry >= now'],
  [
    'expired state is never freed',
    'engine/operators/calling-operator.ts',
    'store.removeExpired(this.declared);',
    '',
  ],
  ['a failed batch keeps its writes', 'state/query-state.ts', 'this.log.undoTo(mark);', ''],
  ['a restart forgets the late-row watermark', 'engine/checkpoint/save.ts', 'state.lateWatermark', '0'],
  ['the hash does not extend the sign of a byte', 'schema/keys/murmur3.ts', '<< 24) >> 24', '<< 24) >>> 24'],
  [
    'avro matches fields by position',
    'state/evolution/avro.ts',
    '(field) => field.name === name',
    '(_, at) => to.fields[at]?.name === name',
  ],
  [
    'a timeout fires at its deadline',
    'engine/operators/group-function-operator.ts',
    'timerLag = 1',
    'timerLag = 0',
  ],
  ['each group counts its own frames', 'engine/calls/group-runner.ts', 'this.rowCount += rows.length;', ''],
  ['a call keeps the old deadline', 'engine/calls/group-runner.ts', 'timers.delete(id, oldDeadline)', '0'],
  ['an earlier batch reads as the latest', 'inspect/state-reader.ts', 'id > batchId', 'false'],
];

const [DEDUPE, AGGREGATE] = ['dedupe', 'aggregate'].map((kind) => `engine/operators/${kind}-operator.ts`);
const FAULTS_OF_WHOLE_QUERIES = [
  [
    'the fastest source sets the watermark',
    'engine/watermarks.ts',
    'watermark, least)',
    'watermark, ...state.ownWatermarks.map((own) => own ?? 0))',
  ],
  ['an idle source is left out', 'engine/watermarks.ts', 'own ?? 0', 'own ?? least'],
  ['a dedupe emits the last duplicate', DEDUPE, 'output.push(rows[0])', 'output.push(rows.at(-1))'],
  ['a dedupe forgets without the delay', DEDUPE, ' + this.eventTime!.delayMs', ''],
  ['a dedupe always drops late rows', DEDUPE, 'this.reliesOnWatermark || !this.eventTime', 'true'],
  ['a window holds its end', AGGREGATE, 'start + lengthMs > time', 'start + lengthMs >= time'],
  ['the time of a window is its end', AGGREGATE, 'eventTimeIn(value)! - 1', 'eventTimeIn(value)!'],
  ['Update mode emits what it evicts', AGGREGATE, "mode === 'Append' ? (id", "mode !== 'Complete' ? (id"],
  ['Complete mode emits only what changed', AGGREGATE, "if (this.mode === 'Complete') for", 'if (false) for'],
  [
    'eviction waits a batch',
    'engine/operators/evicting-operator.ts',
    'dueAt(this.watermark)',
    'dueAt(this.lateWatermark)',
  ],
];

const GROUP_RUNNER = 'engine/calls/group-runner.ts';
const FAULTS_OF_SCALA_FUNCTIONS = [
  [
    'no initial key is skipped',
    'engine/operators/group-function-operator.ts',
    'this.node.skipsInitialKeys',
    'false',
  ],
  [
    'a call that does nothing leaves the deadline in the row',
    GROUP_RUNNER,
    'deadline !== oldDeadline',
    'deadline !== oldDeadline && deadline !== undefined',
  ],
  ['the same deadline is written again', GROUP_RUNNER, 'this.logic.usesFrames && ', ''],
];
const FAULTS_OF_SCALA_REFUSALS = [
  [
    'mapGroupsWithState is refused beside an aggregation',
    'engine/operators/group-function-operator.ts',
    "this.node.method === 'mapGroupsWithState' || ",
    '',
  ],
];
const FAULTS_OF_GROUP_STATE = [
  [
    'a removed value still counts as updated',
    'job/groups/group-state.ts',
    'held: undefined, isUpdated: false,',
    'held: undefined,',
  ],
];

const casesOf = (kind, isScala = false) =>
  recordingNames(kind)
    .filter((name) => name.includes('scala') === isScala)
    .flatMap((name) => readRecording(name).cases);
const oneOperator = (isScala) => ({
  player: 'play.ts',
  cases: casesOf('queries', isScala).filter(([query]) => !query.differs),
  compare: (query, spark, { playQuery }) => new Comparison().add(query, spark, playQuery(query)),
});
const wholeQueries = (isScala) => ({
  player: 'whole/play.ts',
  cases: casesOf('whole', isScala).filter(([query]) => !recordedDeparture(query)),
  compare: (query, spark, { playWholeQuery }) =>
    new WholeComparison().add(query, spark, playWholeQuery(query)),
});
const SUITES = [
  { name: 'one operator', faults: FAULTS, ...oneOperator(false) },
  { name: 'whole queries', faults: FAULTS_OF_WHOLE_QUERIES, ...wholeQueries(false) },
  { name: "Scala's group functions", faults: FAULTS_OF_SCALA_FUNCTIONS, ...oneOperator(true) },
  {
    name: "whole queries with Scala's group functions",
    faults: FAULTS_OF_SCALA_REFUSALS,
    ...wholeQueries(true),
  },
  {
    name: 'TestGroupState',
    faults: FAULTS_OF_GROUP_STATE,
    player: 'group-state-cases.ts',
    cases: casesOf('group-states').filter(
      ([question]) => !tooFarDeadlines.some((far) => isDeepStrictEqual(far, question)),
    ),
    compare: (question, spark, { playGroupState }) => ({
      differences: isDeepStrictEqual(playGroupState(question), spark) ? [] : [question],
    }),
  },
];

async function isNoticed({ player, cases, compare }, file, right, wrong) {
  const path = fileURLToPath(new URL(`../../src/${file}`, import.meta.url));
  const source = readFileSync(path, 'utf8');
  expect(source).toContain(right);
  const plant = (loaded) =>
    loaded.path === path ? { contents: source.replace(right, wrong), loader: 'ts' } : undefined;
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(new URL(player, import.meta.url))],
    bundle: true,
    write: false,
    format: 'cjs',
    external: ['luxon'],
    plugins: [{ name: 'plant', setup: (bundler) => bundler.onLoad({ filter: /\.ts$/ }, plant) }],
  });
  const bundle = {};
  new Function('module', 'require', outputFiles[0].text)(bundle, createRequire(import.meta.url));
  return cases.some(([query, spark]) => compare(query, spark, bundle.exports).differences.length > 0);
}

describe.each(SUITES)('$name', (suite) => {
  test('a bundle without a fault agrees with Spark', async () => {
    expect(await isNoticed(suite, 'index.ts', 'export', 'export')).toBe(false);
  });

  test.each(suite.faults)('it is noticed if %s', async (_, file, right, wrong) => {
    expect(await isNoticed(suite, file, right, wrong)).toBe(true);
  });
});
