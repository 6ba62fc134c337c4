import * as fc from 'fast-check';
import type { Job } from '../job/job.js';
import type { InputOf, RowsOf } from '../job/query/stream-types.js';
import type { Stream } from '../job/query/stream.js';
import { checkFailure } from './check-failure.js';
import { judgeFor, type CheckJobOptions } from './check-options.js';
import type { Judge } from './checks/judge.js';
import { Run } from './checks/run.js';
import { Tally, type CheckReport } from './report.js';
import { Search } from './search/search.js';
import { shrink } from './search/shrink.js';
import { readBatches, type SourcedBatch } from './sourced-rows.js';
import { rowCountOf } from './streams/planned-row.js';

/**
 * Searches for a stream on which a property fails, or the job throws. If it finds one, it shrinks it and throws a
 * `CheckFailure`. Otherwise it returns what the search reached, which a test function may return as it would nothing.
 */
export function checkJob<Row, Sources, State>(
  job: Stream<Row, Sources, State>,
  options?: NoInfer<CheckJobOptions<unknown, InputOf<Sources>, Row, RowsOf<Sources>, State>>,
): CheckReport & void;
/**
 * Searches for a stream on which a property fails, or the job throws. If it finds one, it shrinks it and throws a
 * `CheckFailure`. Otherwise it returns what the search reached, which a test function may return as it would nothing.
 */
export function checkJob<Key, Input, Output, State = unknown>(
  job: Job<Key, Input, Output, State>,
  options?: CheckJobOptions<NoInfer<Key>, NoInfer<Input>, NoInfer<Output>, NoInfer<Input>[], NoInfer<State>>,
): CheckReport & void;
export function checkJob(job: Job, given: object = {}): CheckReport {
  const options: CheckJobOptions = given;
  const judge = judgeFor(job, options);
  // A job that cannot even start fails with its own error.
  const tally = new Tally(new Run(job).internals);
  const report = options.batches
    ? checkOne(judge, tally, readBatches(job, options.batches))
    : checkMany(judge, tally, options);
  // Jest fails `test('name', () => checkJob(job))` if that returns anything but nothing or a promise.
  return Object.defineProperty({ ...report }, 'then', {
    value: (resolve: (value: CheckReport) => unknown) => Promise.resolve(report).then(resolve),
  });
}

function checkMany(judge: Judge, tally: Tally, options: CheckJobOptions): CheckReport {
  // The generator takes 32 bits.
  const seed = (options.seed ?? fc.readConfigureGlobal().seed ?? Math.random() * 2 ** 32) | 0;
  const first = new Search(judge, tally, options, seed).run(options.numRuns ?? 200);
  const report = tally.report(seed);
  if (first) {
    // The latest failure is kept as it was seen, since a job that is not deterministic may not repeat it.
    let found = first;
    const { isFinished } = shrink(first.stream, (stream) => {
      const again = judge.sameFailure(first, stream);
      found = again ?? found;
      return again !== undefined;
    });
    throw checkFailure(found, judge.settings, report, isFinished);
  }
  if (options.onWarning) for (const warning of report.warnings) options.onWarning(warning);
  else if (report.warnings.length > 0) {
    const remedy = 'If that takes values that the search did not make, give the option values or examples.';
    console.warn(
      ['checkJob passed, but did not reach all of the job.', ...report.warnings, remedy].join('\n'),
    );
  }
  return report;
}

function checkOne(judge: Judge, tally: Tally, stream: readonly SourcedBatch[]): CheckReport {
  let run: Run | undefined = new Run(judge.settings.job, (each) => tally.countBatch(each));
  try {
    for (const batch of stream) run.feed(batch);
  } catch {
    run = undefined; // The trial meets the same error, and reports it.
  }
  tally.countStream(rowCountOf(stream));
  const found = judge.firstFailure(stream, judge.trialOf(stream, run));
  if (found) throw checkFailure(found, judge.settings, tally.report(undefined));
  return tally.report(undefined);
}
