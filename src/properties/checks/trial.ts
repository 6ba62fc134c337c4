import { leftoverCauses } from '../../inspect/explain/explain.js';
import { labelOf } from '../../inspect/inspected.js';
import { leftoversOf } from '../../inspect/leftovers.js';
import { refuseAsyncResult } from '../../job/callback-checks.js';
import type { Job } from '../../job/job.js';
import { toKeyId } from '../../schema/keys/keys.js';
import { keyText } from '../../schema/show/phrases.js';
import { toSource } from '../../schema/show/to-source.js';
import { invalidArgument } from '../../support/arguments.js';
import { isIterableObject } from '../../support/value-kinds.js';
import type { StreamTester } from '../../testers/stream-tester.js';
import { describeThrow } from './batch-error.js';
import { withOneRowFrames } from './one-row-frames.js';
import {
  isSameResult,
  lastPerKey,
  resultLines,
  stateLines,
  type Compare,
  type Result,
  type Side,
} from './results.js';
import { Run, type ClockedBatch, type StateEntry } from './run.js';
import { withShiftedWallClock } from './shifted-wall-clock.js';
import { toGivenRows, type GivenRows, type SourcedBatch, type SourcedRow } from '../sourced-rows.js';

export const PROPERTIES = [
  'deterministic',
  'restart-safe',
  'keys-isolated',
  'batching-invariant',
  'order-invariant',
  'drains',
] as const;

/**
 * Something that holds for a job on every stream.
 * - `'deterministic'`: two runs agree, though the second has the wall clock set a year ahead.
 * - `'restart-safe'`: a restart after each batch changes nothing, nor does failing each batch once.
 * - `'keys-isolated'`: a key's result is the same without the other keys' rows.
 * - `'batching-invariant'`: one row a batch gives the same result, and so does one row a frame.
 * - `'order-invariant'`: the order of a batch's rows, of a map's entries and of `listTimers()` does not matter.
 * - `'drains'`: no state or timer is left once time has run out.
 */
export type JobProperty = (typeof PROPERTIES)[number];

/** The built-in properties, the user's own two, and that the job does not throw. */
export type Check = JobProperty | 'invariant' | 'reference' | 'no-errors';

export interface TrialSettings {
  readonly job: Job;
  readonly compare: Compare;
  readonly invariant?: (after: { stream: StreamTester; rows: GivenRows; output: unknown[] }) => unknown;
  readonly reference?: (rows: GivenRows) => unknown;
}

export interface Failure {
  readonly check: Check;
  readonly reason: string;
  /** Two results that should have been equal, each as a title and lines. */
  readonly sides?: readonly [Side, Side];
  readonly error?: unknown;
}

/** Undefined if the property holds. */
type Verdict = Omit<Failure, 'check'> | undefined;

interface Played {
  readonly run: Run;
  readonly result: Result;
}

const FLUSH_ROUNDS = 6;
const DRAIN_ROUNDS = 300;

/** Tries properties on one stream. Each compares a changed run with the plain one, under the same clocks. */
export class Trial {
  private plainRun: Played | undefined;
  private hasPassedShared: boolean | undefined;

  constructor(
    private readonly settings: TrialSettings,
    private readonly stream: readonly SourcedBatch[],
    /** A run that has been fed the stream already. */
    private readonly firstRun?: Run,
  ) {}

  /** Restarts cost more than all else together, so a search may leave them out for some streams. */
  triesRestarts = true;
  /** Where both properties will be tried, one replay can show that a job is deterministic and survives a retry. */
  sharesReplay = false;

  failureOf(check: Check): Failure | undefined {
    let during: Check = 'no-errors';
    try {
      this.plain();
      during = check;
      const failure = check === 'no-errors' ? undefined : this[check]();
      return failure && { check, ...failure };
    } catch (error) {
      const thrower = during === 'invariant' || during === 'reference' ? `The ${during}` : 'The job';
      return { check: during, ...describeThrow(error, thrower, this.stream.length) };
    }
  }

  deterministic(): Verdict {
    if (this.passesSharedReplay()) return undefined;
    const again = withShiftedWallClock(() => this.replay((run, batch) => run.replay(batch)));
    return this.differ(
      'Two runs on the same input disagree. Look for the wall clock, random numbers, or a variable outside the processor.',
      'second run',
      again,
    );
  }

  'restart-safe'(): Verdict {
    const reason =
      'A restart or a retry changes the result. Look for something kept outside the state variables.';
    const restarted = this.triesRestarts && this.replay((run, batch) => [run.replay(batch), run.restart()]);
    const failure = restarted ? this.differ(reason, 'with a restart after each batch', restarted) : undefined;
    if (failure || this.passesSharedReplay()) return failure;
    return this.differ(reason, 'with each batch failed once', this.retried());
  }

  'keys-isolated'(): Verdict {
    const plain = this.plain();
    for (const [operatorId, ids] of plain.run.trace.keys) {
      const holder = plain.run.internals.holders.find(({ store }) => store.operatorId === operatorId)!;
      // Initial state brings keys without rows.
      const hasOthers = ids.size > 1 || holder.operator!.hasInitialState;
      for (const id of hasOthers ? ids : []) {
        const own = ({ run, result }: Played): Result => ({
          emissions: run.trace.emitted.filter(
            (each) => each.operatorId === operatorId && Object.is(each.key, id),
          ),
          state: result.state.filter(
            (each) => each.operatorId === operatorId && Object.is(toKeyId(each.key), id),
          ),
        });
        const alone = new Run(this.settings.job);
        alone.trace.only = { operatorId, key: id };
        const result = this.replay((run, batch) => run.replay(batch), alone);
        const label = labelOf(holder);
        const reason = `The result for key ${keyText(id)}${label ? ` of ${label}` : ''} depends on other keys' rows. Look for a field of the processor that is used as state.`;
        const failure = this.differ(
          reason,
          'with only its own rows',
          own({ run: alone, result }),
          own(plain),
        );
        if (failure) return failure;
      }
    }
    return undefined;
  }

  'batching-invariant'(): Verdict {
    // Timers fire at the same points in both runs: those that are due before the rows, and those that the new
    // watermark releases after them. In Spark no row can follow the timers of a watermark that it is behind.
    const cut = (pieces: (rows: readonly SourcedRow[]) => (readonly SourcedRow[])[]): Result =>
      this.replay((run, batch) => {
        for (const rows of [[], ...(batch.rows.length > 0 ? pieces(batch.rows) : [])])
          run.replay({ ...batch, rows, watermark: batch.lateWatermark });
        if (batch.watermark > batch.lateWatermark) run.replay({ ...batch, rows: [] });
      });
    const failure = this.differ(
      'The result depends on how rows are cut into batches.',
      'one row a batch',
      cut((rows) => rows.map((row) => [row])),
      cut((rows) => [rows]),
    );
    const inFrames = withOneRowFrames(this.plain().run);
    if (failure || !inFrames) return failure;
    return this.differ(
      "The result depends on how a key's rows are cut into frames, as they are in a batch of more than maxRecordsPerBatch rows.",
      'one row a frame',
      this.replay((run, batch) => run.replay(batch), new Run(inFrames)),
    );
  }

  'order-invariant'(): Verdict {
    const orders = {
      reversed: <Item>(items: Item[]): Item[] => items.toReversed(),
      rotated: <Item>(items: Item[]): Item[] => [...items.slice(1), ...items.slice(0, 1)],
    };
    for (const [name, reorder] of Object.entries(orders)) {
      const failure =
        this.differ(
          'The result depends on the order of rows within a batch, which Spark does not promise.',
          `with each batch's rows ${name}`,
          this.replay((run, batch) => run.replay({ ...batch, rows: reorder([...batch.rows]) })),
        ) ??
        this.differ(
          "The result depends on the order of a map's entries or of listTimers(), which Spark does not promise.",
          `with entries and timers ${name}`,
          this.replay((run, batch) => [
            Object.assign(run.internals.state, {
              reorder: <Item>(items: Iterable<Item>) => reorder([...items]).values(),
            }),
            run.replay(batch),
          ]),
        );
      if (failure) return failure;
    }
    return undefined;
  }

  drains(): Verdict {
    const run = this.fed();
    run.letTimePass(this.drainRounds);
    const { lines, focusOf } = leftoversOf(run.internals);
    if (lines.length === 0) return undefined;
    return {
      reason: [
        `However far time moves, these are left: ${lines.join('; ')}.`,
        ...leftoverCauses(run.internals, focusOf),
      ].join('\n'),
      sides: [
        ['left at the end', stateLines(run.state())],
        ['drained', []],
      ],
    };
  }

  invariant(): Verdict {
    const run = new Run(this.settings.job);
    for (const batch of this.plain().run.batches) {
      const output = run.replay(batch);
      const rows = toGivenRows(this.settings.job, batch.rows);
      const holds = this.settings.invariant!({ stream: run.stream, rows, output });
      refuseAsyncResult('invariant', holds);
      if (holds !== false) continue;
      return {
        reason: `The invariant returned false after batch ${batch.index}.`,
        sides: [
          ['its output', output.map((row) => toSource(row))],
          ['the state after it', stateLines(run.state())],
        ],
      };
    }
    return undefined;
  }

  reference(): Verdict {
    const { job, compare, reference } = this.settings;
    const run = this.fed();
    const { operators } = run.internals.batches!;
    const state = run
      .state()
      .filter(({ operatorId, name }) => name !== '(timers)' && !operators[operatorId]!.isBuiltIn)
      .map(({ name, key, value }) => ({ name, key, value }));
    const onTime = run.batches.flatMap(({ rows }) => rows.filter((row) => !run.trace.isLate(row)));
    const expected = reference!(toGivenRows(job, onTime));
    if (!isIterableObject(expected))
      throw invalidArgument('What reference returns', 'an array of rows', expected);
    run.letTimePass(this.drainRounds);
    const actual =
      compare === 'state'
        ? state
        : (compare === 'output' ? run.trace.output : lastPerKey(run.trace.output)).map(({ row }) => row);
    const linesOf = (rows: Iterable<unknown>): string[] =>
      Array.from(rows, (row) => toSource(row, true)).sort();
    return unequal(
      'The job and the reference function disagree.',
      ['the job', linesOf(actual)],
      ['the reference', linesOf(expected)],
    );
  }

  /** A job may well let go of one row with each timer. */
  private get drainRounds(): number {
    return this.stream.reduce((rounds, { rows }) => rounds + rows.length, DRAIN_ROUNDS);
  }

  private retried(): Result {
    return this.replay((run, batch) => [run.failOnce(batch), run.replay(batch)]);
  }

  /** If not, each property has a replay of its own, which tells what is at fault. */
  private passesSharedReplay(): boolean {
    if (!this.sharesReplay) return false;
    try {
      this.hasPassedShared ??= !this.differ(
        '',
        '',
        withShiftedWallClock(() => this.retried()),
      );
    } catch {
      this.hasPassedShared = false;
    }
    return this.hasPassedShared;
  }

  private fed(): Run {
    const run = new Run(this.settings.job);
    for (const batch of this.stream) run.feed(batch);
    return run;
  }

  /** The stream as it is, and then a little more time, so that what timers hold back comes out too. */
  private plain(): Played {
    if (!this.plainRun) {
      const run = this.firstRun ?? this.fed();
      const state = this.settings.compare === 'state' ? run.state() : [];
      run.letTimePass(FLUSH_ROUNDS);
      this.plainRun = { run, result: { emissions: run.trace.output, state } };
    }
    return this.plainRun;
  }

  private replay(play: (run: Run, batch: ClockedBatch) => unknown, run = new Run(this.settings.job)): Result {
    let state: StateEntry[] = [];
    for (const batch of this.plain().run.batches) {
      play(run, batch);
      if (batch.index === this.stream.length - 1 && this.settings.compare === 'state') state = run.state();
    }
    return { emissions: run.trace.output, state };
  }

  private differ(reason: string, title: string, changed: Result, plain = this.plain().result): Verdict {
    const { compare } = this.settings;
    if (isSameResult(plain, changed, compare)) return undefined;
    return unequal(reason, ['as given', resultLines(plain, compare)], [title, resultLines(changed, compare)]);
  }
}

function unequal(reason: string, ...sides: [Side, Side]): Verdict {
  return sides[0][1].join('\n') === sides[1][1].join('\n') ? undefined : { reason, sides };
}
