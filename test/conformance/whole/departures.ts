// Where we depart from Spark on purpose. Each reason starts a row of a table in docs/reference/spark-differences.md or
// docs/evidence/spark-comparison.md.
import { stepsOf, type Step, type WholeQuery } from './scenario.js';

const CRASH = 'A query that crashes Spark';
const SHARED_SHUFFLE = 'A stateful stream on both sides of a union';
const COLLAPSED_UNION = 'A union of a stream with itself, under a dedupe';
const PUSHED_FILTER = 'Windows on a column other than the event time';
const UNREACHED_WATERMARK = 'A second `withWatermark`';
const TWO_FAULTS = 'A query with two faults';

/** The recorded queries that differ, by reason. Every other recorded query must agree. */
const RECORDED: Record<string, string[]> = {
  [CRASH]: ['a group function, then a dedupe', 'seed 1, query 26', 'seed 1, query 117'],
  'A group function for rows after one for frames': [
    'flatMap (Append) after applyInPandasWithState, in Append',
    'flatMap (Update) after applyInPandasWithState, in Update',
    'map after applyInPandasWithState, in Update',
  ],
  [SHARED_SHUFFLE]: [2, 48, 57, 68, 84, 144, 146].map((index) => `seed 1, query ${index}`),
  [COLLAPSED_UNION]: ['seed 1, query 36'],
  [PUSHED_FILTER]: ['windows on another column'],
  [UNREACHED_WATERMARK]: ['seed 1, query 107', 'seed 1, query 136'],
  [TWO_FAULTS]: [
    'seed 1, query 108',
    ...['flatMap (Update)', 'map'].flatMap((name) => [
      `${name} before an aggregate, in Append`,
      `${name} in event time, before an aggregate, in Append`,
    ]),
  ],
  "A restart that asks for `'avro'`": ['restart: avro for unsaferow'],
  'An aggregate that no later step reads': ['an aggregate that nothing reads', 'the window as a key'],
  '`withWatermark` or `dropDuplicatesWithinWatermark` on a `window` column': [
    'windows, then a dedupe within the watermark',
    'a watermark on a window',
  ],
  '`sum` or `avg` of a string or a timestamp': [
    'sum, avg of string: [["1.5","2"]]',
    'sum, avg of timestamp: [[1000,2500]]',
  ],
};

export function recordedDeparture({ name }: WholeQuery): string | undefined {
  return Object.keys(RECORDED).find((reason) => RECORDED[reason].includes(name));
}

const isFork = (step: Step) =>
  step[0] === 'union' && step[1][0]?.[0] !== 'source' && step[1][0]?.[0] !== 'union';
const isStateful = ([kind]: Step) => /^(dropDuplicates|agg)|WithState$/.test(kind);

/** Whether Spark can do with reading a stream once that the plan has twice. */
export function sharesWork(plan: Step[]): boolean {
  return sharesShuffle(plan) || collapsesUnion(plan);
}

function sharesShuffle(plan: Step[]): boolean {
  const steps = stepsOf(plan);
  return steps.some((step, index) => isFork(step) && steps.slice(0, index).some(isStateful));
}

function collapsesUnion(plan: Step[]): boolean {
  return plan.some(
    (step, index) =>
      isFork(step) &&
      step[1].length + step[2].length === 0 &&
      plan.slice(index).find(isStateful)?.[0].startsWith('dropDuplicates'),
  );
}

/** For a fresh query that differs: the known departure whose conditions it meets, if there is one. */
export function likelyDeparture({ runs }: WholeQuery, spark, ours): string | undefined {
  const [sparkEnd, ourEnd] = [spark.at(-1), ours.at(-1)];
  if (/ClassCastException|Can only upgrade readStore|INTERNAL_ERROR/.test(sparkEnd.errorText)) return CRASH;
  if (ourEnd.error && ourEnd.stage !== 'batch') {
    const reports = spark.flatMap((run) => run.batches.flatMap((batch) => batch.progress));
    const staysAtZero =
      reports.length > 0 && reports.every(({ eventTime }) => Date.parse(eventTime.watermark) === 0);
    if (staysAtZero && /after another watermark/.test(ourEnd.errorText)) return UNREACHED_WATERMARK;
    // Ours names a step that Spark refuses too, but only after it has checked these.
    const isOtherFault =
      ourEnd.error[0] === 'UNSUPPORTED_OPERATION' &&
      /^(STREAMING_OUTPUT_MODE|CANNOT_ASSIGN_EVENT_TIME)/.test(sparkEnd.error?.[0]);
    if (isOtherFault && spark.length === ours.length) return TWO_FAULTS;
    if (!sparkEnd.error) return undefined;
  }
  if (runs.some(({ plan, noDataBatches }) => noDataBatches && sharesShuffle(plan))) return SHARED_SHUFFLE;
  return runs.some(({ plan }) => collapsesUnion(plan)) ? COLLAPSED_UNION : undefined;
}
