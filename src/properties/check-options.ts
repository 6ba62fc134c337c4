import { checkSynchronous } from '../job/callback-checks.js';
import type { Job } from '../job/job.js';
import { checkOptions, checkWholeNumber, invalidArgument, oneOf, toArray } from '../support/arguments.js';
import type { StreamTester } from '../testers/stream-tester.js';
import { Judge } from './checks/judge.js';
import type { Compare } from './checks/results.js';
import { PROPERTIES, type Check, type JobProperty, type TrialSettings } from './checks/trial.js';
import type { StreamBatch } from './sourced-rows.js';
import { STREAM_OPTIONS, type ArbitraryStreamOptions } from './streams/stream-options.js';

/** What `checkJob` checks, and on which streams. That the job does not throw is always checked, as `'no-errors'`. */
export interface CheckJobOptions<
  Key = unknown,
  Input = unknown,
  Output = unknown,
  Rows = Input[],
  State = unknown,
> extends ArbitraryStreamOptions<Input> {
  /** By default those that every correct job has: `'deterministic'`, `'restart-safe'` and `'keys-isolated'`. To be quick, the default ones are tried on each stream that reaches something new, and on a sample of the rest. Those that you name are tried on every stream. */
  properties?: readonly JobProperty[];
  /** What two runs must agree on: all `'output'` (the default), the `'lastPerKey'` of it, or the final `'state'`. */
  compare?: Compare;
  /** Called after each batch, with its rows and its output. It fails by returning false or by throwing. */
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
  /** Repeats a search of the same code with the same options. By default it is random, and a failure prints it. */
  seed?: number;
  /** How many random streams are tried: 200 by default. The guided streams between them grow in proportion. */
  numRuns?: number;
  /** Checks this one stream, in place of generated ones. */
  batches?: readonly (
    StreamBatch<Input | Record<string, unknown>> | StreamBatch<Input, Record<string, object[]>>
  )[];
  /** Called with each of the report's `warnings` after a search that passed. By default they go to `console.warn`. Throw to fail the test. */
  onWarning?: (warning: string) => void;
}

const OWN_OPTIONS = [
  'properties',
  'compare',
  'invariant',
  'reference',
  'seed',
  'numRuns',
  'batches',
  'onWarning',
];
const DEFAULT_PROPERTIES: readonly JobProperty[] = ['deterministic', 'restart-safe', 'keys-isolated'];

/** Refuses bad options. */
export function judgeFor(job: Job, options: CheckJobOptions): Judge {
  checkOptions('checkJob', options, [...OWN_OPTIONS, ...STREAM_OPTIONS]);
  const {
    properties = DEFAULT_PROPERTIES,
    compare = 'output',
    invariant,
    reference,
    seed,
    numRuns,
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
  if (options.onWarning !== undefined) checkSynchronous('onWarning', options.onWarning);
  if (seed !== undefined && !Number.isInteger(seed)) throw invalidArgument('seed', 'a whole number', seed);
  if (numRuns !== undefined) checkWholeNumber('numRuns', numRuns, 1);
  const settings = {
    job,
    invariant,
    reference,
    compare: oneOf('compare', compare, ['output', 'lastPerKey', 'state'], 'INVALID_ARGUMENT'),
  } as TrialSettings;
  return new Judge(settings, checks);
}
