import type { SourcedBatch } from '../sourced-rows.js';
import type { Run } from './run.js';
import { Trial, type Check, type Failure, type TrialSettings } from './trial.js';

export interface Found<Batch extends SourcedBatch = SourcedBatch> {
  readonly failure: Failure;
  readonly stream: readonly Batch[];
}

const LONGEST_PREFIX = 20;

/** Holds streams to the checks that were asked for. */
export class Judge {
  constructor(
    readonly settings: TrialSettings,
    readonly checks: readonly Check[],
  ) {}

  /** The first check that fails. */
  firstFailure<Batch extends SourcedBatch>(
    stream: readonly Batch[],
    trial = this.trialOf(stream),
    isWanted: (check: Check) => boolean = () => true,
  ): Found<Batch> | undefined {
    for (const check of this.checks) {
      const failure = isWanted(check) && trial.failureOf(check);
      if (failure) return this.firstDisagreement(stream) ?? { failure, stream };
    }
    return undefined;
  }

  /** Shrinking keeps to the check that has failed. */
  sameFailure<Batch extends SourcedBatch>(
    { failure: { check } }: Found,
    stream: readonly Batch[],
  ): Found<Batch> | undefined {
    const failure = this.trialOf(stream).failureOf(check);
    return failure?.check === check ? { failure, stream } : undefined;
  }

  trialOf(stream: readonly SourcedBatch[], fed?: Run): Trial {
    return new Trial(this.settings, stream, fed);
  }

  /** A job that is not deterministic can fail any check by chance, so that cause is looked for first. */
  private firstDisagreement<Batch extends SourcedBatch>(whole: readonly Batch[]): Found<Batch> | undefined {
    if (!this.checks.includes('deterministic')) return undefined;
    for (let length = 1; length <= whole.length; length++) {
      if (length > LONGEST_PREFIX) length = whole.length;
      const stream = whole.slice(0, length);
      const failure = this.trialOf(stream).failureOf('deterministic');
      if (failure?.check === 'deterministic') return { failure, stream };
    }
    return undefined;
  }
}
