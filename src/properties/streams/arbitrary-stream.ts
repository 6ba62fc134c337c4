import type * as fc from 'fast-check';
import type { Job } from '../../job/job.js';
import type { InputOf, RowsOf } from '../../job/query/stream-types.js';
import type { Stream } from '../../job/query/stream.js';
import { checkOptions } from '../../support/arguments.js';
import { Run } from '../checks/run.js';
import { dictionaryOf } from '../dictionary/job-dictionary.js';
import { toGivenBatches, type StreamBatch } from '../sourced-rows.js';
import { randomPlans } from './random-plans.js';
import { contextOf, rowSourcesOf } from './row-sources.js';
import { limitsOf, STREAM_OPTIONS, type ArbitraryStreamOptions } from './stream-options.js';
import { StreamPlanner } from './stream-planner.js';

/**
 * Random streams for a job, with equal, out-of-order and late event times. The job is run while a stream is made,
 * so that its rows and clock moves land on and beside the job's own timers and TTLs.
 */
export function arbitraryStream<Row, Sources>(
  job: Stream<Row, Sources>,
  options?: NoInfer<ArbitraryStreamOptions<InputOf<Sources>>>,
): fc.Arbitrary<StreamBatch<InputOf<Sources>, RowsOf<Sources>>[]>;
export function arbitraryStream<Input>(
  job: Job<unknown, Input>,
  options?: ArbitraryStreamOptions<NoInfer<Input>>,
): fc.Arbitrary<StreamBatch<Input>[]>;
export function arbitraryStream(
  job: Job,
  options: ArbitraryStreamOptions = {},
): fc.Arbitrary<StreamBatch<unknown, unknown>[]> {
  checkOptions('arbitraryStream', options, STREAM_OPTIONS);
  const limits = limitsOf(options);
  const context = contextOf(dictionaryOf(job), options);
  return randomPlans(rowSourcesOf(job, options, context), limits, context).map((plan) =>
    toGivenBatches(job, new StreamPlanner(new Run(job), plan, limits.maxKeys).stream),
  );
}
