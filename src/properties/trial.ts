import { Grouping } from '../engine/grouping.js';
import { leftoversOf } from '../inspect/leftovers.js';
import { refuseAsyncResult } from '../job/callback-checks.js';
import { specOf } from '../job/job-spec.js';
import type { Job } from '../job/job.js';
import { toKeyId, type KeyId } from '../schema/keys/keys.js';
import { readTimeColumn } from '../schema/rows/columns.js';
import { keyText } from '../schema/show/phrases.js';
import { toSource } from '../schema/show/to-source.js';
import { invalidArgument } from '../support/arguments.js';
import { showValue } from '../support/show-value.js';
import { isIterableObject } from '../support/value-kinds.js';
import type { StreamTester } from '../testers/stream-tester.js';
import { lastPerKey, resultLines, stateLines, type Compare, type Result, type Side } from './results.js';
import { Run, type ClockedBatch, type StateEntry } from './run.js';
import { withShiftedWallClock } from './shifted-wall-clock.js';
import type { StreamBatch } from './streams.js';

export const PROPERTIES = [
  'deterministic',
  'restart-safe',
  'keys-isolated',
  'batching-invariant',
  'order-invariant',
  'drains',
] as const;

export type JobProperty = (typeof PROPERTIES)[number];

/** The built-in properties, the user's own two, and that the job does not throw. */
export type Check = JobProperty | 'invariant' | 'reference' | 'no-errors';

export interface TrialSettings {
  readonly job: Job;
  readonly compare: Compare;
  readonly invariant?: (after: { stream: StreamTester; rows: unknown[]; output: unknown[] }) => unknown;
  readonly reference?: (rows: unknown[]) => unknown;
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

const FLUSH_ROUNDS = 6;
const DRAIN_ROUNDS = 300;

/** Tries properties on one stream. Each compares a changed run with the plain one, under the same clocks. */
export class Trial {
  private plainRun: { batches: readonly ClockedBatch[]; result: Result } | undefined;

  constructor(
    private readonly settings: TrialSettings,
    private readonly stream: readonly StreamBatch[],
  ) {}

  failureOf(check: Check): Failure | undefined {
    let during: Check = 'no-errors';
    try {
      this.plain();
      during = check;
      const failure = check === 'no-errors' ? undefined : this[check]();
      return failure && { check, ...failure };
    } catch (error) {
      const thrower =
        during === 'invariant' || during === 'reference' ? `The ${during} or the job` : 'The job';
      return {
        check: during,
        reason: `${thrower} threw ${error instanceof Error ? `${error.name}: ${error.message}` : showValue(error)}`,
        error,
      };
    }
  }

  deterministic(): Verdict {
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
    return (
      this.differ(
        reason,
        'with a restart after each batch',
        this.replay((run, batch) => [run.replay(batch), run.restart()]),
      ) ??
      this.differ(
        reason,
        'with each batch failed once',
        this.replay((run, batch) => [run.failOnce(batch), run.replay(batch)]),
      )
    );
  }

  'keys-isolated'(): Verdict {
    const spec = specOf(this.settings.job);
    const grouping = new Grouping(spec.key, 1);
    // Through the same path as a key from the user, since a row's key may not be in the form that it is read in.
    const idOf = (row: unknown): KeyId =>
      grouping.idOf(
        grouping.fromColumns(
          spec.key.columns.map((column) => (row as Record<string, unknown>)[column] ?? null),
        ),
      );
    const ids = new Set(this.stream.flatMap(({ rows }) => rows.map(idOf)));
    for (const id of ids.size > 1 || spec.initialState.length > 0 ? ids : []) {
      const own = ({ emissions, state }: Result): Result => ({
        emissions: emissions.filter(({ key }) => Object.is(key, id)),
        state: state.filter(({ key }) => Object.is(toKeyId(key), id)),
      });
      const alone = this.replay((run, batch) =>
        run.replay({ ...batch, rows: batch.rows.filter((row) => Object.is(idOf(row), id)) }),
      );
      const reason = `The result for key ${keyText(id)} depends on other keys' rows. Look for a field of the processor that is used as state.`;
      const failure = this.differ(reason, 'with only its own rows', own(alone), own(this.plain().result));
      if (failure) return failure;
    }
    return undefined;
  }

  'batching-invariant'(): Verdict {
    // Timers fire at the same points in both runs: those that are due before the rows, and those that the new
    // watermark releases after them. In Spark no row can follow the timers of a watermark that it is behind.
    const cut = (pieces: (rows: unknown[]) => unknown[][]): Result =>
      this.replay((run, batch) => {
        for (const rows of [[], ...(batch.rows.length > 0 ? pieces(batch.rows) : [])])
          run.replay({ ...batch, rows, watermark: batch.lateWatermark });
        if (batch.watermark > batch.lateWatermark) run.replay({ ...batch, rows: [] });
      });
    return this.differ(
      'The result depends on how rows are cut into batches.',
      'one row a batch',
      cut((rows) => rows.map((row) => [row])),
      cut((rows) => [rows]),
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
          this.replay((run, batch) => run.replay({ ...batch, rows: reorder(batch.rows) })),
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
    run.letTimePass(DRAIN_ROUNDS);
    const { lines } = leftoversOf(run.internals);
    if (lines.length === 0) return undefined;
    return {
      reason: `However far time moves, these are left: ${lines.join('; ')}.`,
      sides: [
        ['left at the end', stateLines(run.state())],
        ['drained', []],
      ],
    };
  }

  invariant(): Verdict {
    const run = new Run(this.settings.job);
    for (const batch of this.plain().batches) {
      const output = run.replay(batch);
      const holds = this.settings.invariant!({ stream: run.stream, rows: batch.rows, output });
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
    const { compare, reference } = this.settings;
    const run = this.fed();
    const state = run.state().filter(({ name }) => name !== '(timers)');
    const { timeMode, watermark } = specOf(this.settings.job);
    const isLate = (row: unknown, lateWatermark: number): boolean =>
      timeMode === 'EventTime' &&
      watermark !== undefined &&
      (readTimeColumn('watermark.column', row, watermark.column) ?? Infinity) <= lateWatermark;
    const expected = reference!(
      run.batches.flatMap(({ rows, lateWatermark }) => rows.filter((row) => !isLate(row, lateWatermark))),
    );
    if (!isIterableObject(expected))
      throw invalidArgument('What reference returns', 'an array of rows', expected);
    run.letTimePass(DRAIN_ROUNDS);
    const actual =
      compare === 'state'
        ? state
        : (compare === 'output' ? run.emissions : lastPerKey(run.emissions)).map(({ row }) => row);
    const linesOf = (rows: Iterable<unknown>): string[] =>
      Array.from(rows, (row) => toSource(row, true)).sort();
    return unequal(
      'The job and the reference function disagree.',
      ['the job', linesOf(actual)],
      ['the reference', linesOf(expected)],
    );
  }

  private fed(): Run {
    const run = new Run(this.settings.job);
    for (const batch of this.stream) run.feed(batch);
    return run;
  }

  /** The stream as it is, and then a little more time, so that what timers hold back comes out too. */
  private plain(): { batches: readonly ClockedBatch[]; result: Result } {
    if (!this.plainRun) {
      const run = this.fed();
      const state = run.state();
      run.letTimePass(FLUSH_ROUNDS);
      this.plainRun = { batches: run.batches, result: { emissions: run.emissions, state } };
    }
    return this.plainRun;
  }

  private replay(play: (run: Run, batch: ClockedBatch) => unknown): Result {
    const run = new Run(this.settings.job);
    let state: StateEntry[] = [];
    for (const batch of this.plain().batches) {
      play(run, batch);
      if (batch.index === this.stream.length - 1 && this.settings.compare === 'state') state = run.state();
    }
    return { emissions: run.emissions, state };
  }

  private differ(reason: string, title: string, changed: Result, plain = this.plain().result): Verdict {
    const { compare } = this.settings;
    return unequal(reason, ['as given', resultLines(plain, compare)], [title, resultLines(changed, compare)]);
  }
}

function unequal(reason: string, ...sides: [Side, Side]): Verdict {
  return sides[0][1].join('\n') === sides[1][1].join('\n') ? undefined : { reason, sides };
}
