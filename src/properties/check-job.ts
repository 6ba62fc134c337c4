import * as fc from 'fast-check';
import { checkSynchronous } from '../job/callback-checks.js';
import type { Job } from '../job/job.js';
import type { InputOf, RowsOf } from '../job/query/stream-types.js';
import type { Stream } from '../job/query/stream.js';
import { checkOptions, checkWholeNumber, invalidArgument, oneOf, toArray } from '../support/arguments.js';
import { TwsError } from '../support/tws-error.js';
import { StreamTester } from '../testers/stream-tester.js';
import { failureText } from './failure-text.js';
import type { Compare } from './results.js';
import { search } from './search.js';
import { shrinkStream } from './shrink.js';
import { readBatches, type SourcedBatch } from './sourced-rows.js';
import { sourcedStreams, STREAM_OPTIONS, type ArbitraryStreamOptions, type StreamBatch } from './streams.js';
import {
  PROPERTIES,
  Trial,
  type Check,
  type Failure,
  type JobProperty,
  type TrialSettings,
} from './trial.js';

export interface CheckJobOptions<
  Key = unknown,
  Input = unknown,
  Output = unknown,
  Rows = Input[],
  State = unknown,
> extends ArbitraryStreamOptions<Input> {
  /** By default those that every correct job has: `'deterministic'`, `'restart-safe'` and `'keys-isolated'`. */
  properties?: readonly JobProperty[];
  /** What two runs must agree on: all `'output'` (the default), the `'lastPerKey'` of it, or the final `'state'`. */
  compare?: Compare;
  /** Called after each batch. It fails by returning false or by throwing. */
  invariant?: (after: {
    stream: StreamTester<Key, Input, Output, State>;
    rows: Rows;
    output: Output[];
  }) => boolean | void;
  /**
   * Given all rows that were not late, it returns what the job must have produced once time has run out, in any
   * order. Under `compare: 'state'`, it returns `{ name, key, value }` for the state after the last batch.
   */
  reference?: (rows: Rows) => Iterable<unknown>;
  /** Repeats a check. By default it is random, and a failure prints it. */
  seed?: number;
  /** How many streams are tried: 200 by default. */
  numRuns?: number;
  /** Checks this one stream, in place of generated ones. */
  batches?: readonly (
    StreamBatch<Input | Record<string, unknown>> | StreamBatch<Input, Record<string, object[]>>
  )[];
}

interface Found {
  readonly failure: Failure;
  readonly stream: readonly SourcedBatch[];
}

const DEFAULT_PROPERTIES: readonly JobProperty[] = ['deterministic', 'restart-safe', 'keys-isolated'];

/** Searches for a stream on which a property fails, or the job throws. If it finds one, it shrinks it and throws. */
export function checkJob<Row, Sources, State>(
  job: Stream<Row, Sources, State>,
  options?: NoInfer<CheckJobOptions<unknown, InputOf<Sources>, Row, RowsOf<Sources>, State>>,
): void;
/** Searches for a stream on which a property fails, or the job throws. If it finds one, it shrinks it and throws. */
export function checkJob<Key, Input, Output, State = unknown>(
  job: Job<Key, Input, Output, State>,
  options?: CheckJobOptions<NoInfer<Key>, NoInfer<Input>, NoInfer<Output>, NoInfer<Input>[], NoInfer<State>>,
): void;
export function checkJob(job: Job, given: object = {}): void {
  const options: CheckJobOptions = given;
  checkOptions('checkJob', options, [
    'properties',
    'compare',
    'invariant',
    'reference',
    'seed',
    'numRuns',
    'batches',
    ...STREAM_OPTIONS,
  ]);
  const {
    properties = DEFAULT_PROPERTIES,
    compare = 'output',
    invariant,
    reference,
    seed,
    numRuns = 200,
    batches,
    ...streamOptions
  } = options;
  const checks: Check[] = [
    'no-errors',
    ...toArray('properties', properties).map((name) =>
      oneOf('Each property', name, PROPERTIES, 'INVALID_ARGUMENT'),
    ),
  ];
  for (const own of ['invariant', 'reference'] as const) {
    if (options[own] === undefined) continue;
    checkSynchronous(own, options[own]);
    checks.push(own);
  }
  const settings = {
    job,
    invariant,
    reference,
    compare: oneOf('compare', compare, ['output', 'lastPerKey', 'state'], 'INVALID_ARGUMENT'),
  } as TrialSettings;
  if (seed !== undefined && !Number.isInteger(seed)) throw invalidArgument('seed', 'a whole number', seed);
  // A job that cannot even start fails with its own error.
  new StreamTester(job);

  // The latest failure is kept as it was seen, since a job that is not deterministic may not repeat it.
  let found: Found | undefined;
  const fails = (candidate: readonly SourcedBatch[]): boolean => {
    const trial = new Trial(settings, candidate);
    // Once a check has failed, shrinking keeps to it.
    for (const check of found ? [found.failure.check] : checks) {
      const failure = trial.failureOf(check);
      if (!failure || (found && failure.check !== check)) continue;
      found = (!found && checks.includes('deterministic') && firstDisagreement(settings, candidate)) || {
        failure,
        stream: candidate,
      };
      return true;
    }
    return false;
  };

  let origin = '';
  if (batches) {
    fails(readBatches(job, batches));
  } else {
    // The generator takes 32 bits.
    const usedSeed = (seed ?? fc.readConfigureGlobal().seed ?? Math.random() * 2 ** 32) | 0;
    const run = search(sourcedStreams(job, streamOptions), fails, {
      seed: usedSeed,
      numRuns: checkWholeNumber('numRuns', numRuns, 1),
    });
    if (found) shrinkStream(found.stream, fails);
    origin = ` on run ${run} of seed ${usedSeed}`;
  }
  if (!found) return;
  const error = new TwsError('PROPERTY_FAILED', failureText(found.failure, found.stream, settings, origin));
  throw 'error' in found.failure ? Object.assign(error, { cause: found.failure.error }) : error;
}

/** A job that is not deterministic can fail any check by chance, so that cause is looked for first. */
function firstDisagreement(settings: TrialSettings, whole: readonly SourcedBatch[]): Found | undefined {
  for (let length = 1; length <= whole.length; length++) {
    const stream = whole.slice(0, length);
    const failure = new Trial(settings, stream).failureOf('deterministic');
    if (failure?.check === 'deterministic') return { failure, stream };
  }
  return undefined;
}
