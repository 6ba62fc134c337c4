import { TwsError } from '../support/tws-error.js';
import { failureText } from './checks/failure-text.js';
import type { Found } from './checks/judge.js';
import type { JobProperty, TrialSettings } from './checks/trial.js';
import type { CheckReport } from './report.js';
import { toGivenBatches, type StreamBatch } from './sourced-rows.js';

/** What `checkJob` throws when a check fails. Its `condition` is `'PROPERTY_FAILED'`, and its `cause` is what the job threw, if it did. */
export interface CheckFailure<Rows = unknown[] | Record<string, unknown[]>> extends TwsError {
  /** The check that failed. `'no-errors'` means that the job threw. */
  readonly property: JobProperty | 'invariant' | 'reference' | 'no-errors';
  /** The shrunk input, as the option `batches` takes it. The check then moves time on, so a timer may fail after the last of them. */
  readonly batches: StreamBatch<unknown, Rows>[];
  /** What the search had reached by then, with its seed. */
  readonly report: CheckReport;
}

export function checkFailure(
  { failure, stream }: Found,
  settings: TrialSettings,
  report: CheckReport,
  isShrunk = true,
): CheckFailure {
  const origin = report.seed === undefined ? '' : ` on run ${report.streams} of seed ${report.seed}`;
  const error = new TwsError('PROPERTY_FAILED', failureText(failure, stream, settings, origin, isShrunk));
  if ('error' in failure) error.cause = failure.error;
  // Not enumerable, or test runners would print them after a message that says the same.
  return Object.defineProperties(error, {
    property: { value: failure.check },
    batches: { value: toGivenBatches(settings.job, stream) },
    report: { value: report },
  }) as CheckFailure;
}
