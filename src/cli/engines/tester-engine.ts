import type { InspectedQuery } from '../../inspect/inspected.js';
import { leftoversOf } from '../../inspect/leftovers.js';
import { timeText } from '../../schema/show/phrases.js';
import type { Timer } from '../../state/storage/timers.js';
import { TwsError } from '../../support/tws-error.js';
import { internalsOf } from '../../testers/internals.js';
import { StreamTester } from '../../testers/stream-tester.js';
import type { CheckpointFile } from '../checkpoint/checkpoint-file.js';
import { badInput } from '../command-error.js';
import { jobFailure } from '../failure.js';
import type { LoadedJob } from '../load-job.js';
import type { RunOptions } from '../options.js';
import { amount } from '../output/summary.js';
import type { RunContext } from '../run-context.js';
import type { Engine, EngineBatch } from './engine.js';

export const TIMELINE_BATCHES = 100;

export class TesterEngine implements Engine {
  readonly tester: StreamTester;
  private readonly internals: InspectedQuery;
  private batches: EngineBatch[] = [];
  private hasReturned = false;

  constructor(
    private readonly context: RunContext,
    file: CheckpointFile | undefined,
  ) {
    this.tester = startTester(context.job, context.options, file);
    this.internals = internalsOf(this.tester)!;
    this.tester.foreachBatch((rows, batchId) => {
      const { summary, lateWatermark } = this.internals.state.history.latest!;
      this.batches.push({ batchId, rows, lateRowCount: summary!.operators[0]!.lateRowCount, lateWatermark });
    });
  }

  process(rows: readonly unknown[], processingTime: number): EngineBatch[] {
    const method = this.context.options.backlog && rows.length > 0 ? 'batch' : 'process';
    return this.batchesOf(() => this.tester[method](rows, { processingTime }));
  }

  *finish(): Generator<EngineBatch[]> {
    const { options, status } = this.context;
    const { holders, batches } = this.internals;
    const query = holders[0]!;
    if (options.backlog && batches!.owesNoDataBatch) yield this.batchesOf(() => this.tester.batch());
    const drained = options.drain ? this.batchesOf(() => this.tester.drain()) : [];
    if (drained.length === 0) return;
    yield drained;
    if (options.checkpoint === undefined) return;
    status.note(
      query.timeMode === 'EventTime'
        ? `--drain has moved the watermark to ${timeText(this.tester.watermark)}. A run that resumes drops rows up to then as late.`
        : `--drain has moved processing time to ${timeText(this.tester.processingTime)}. A run that resumes starts there.`,
    );
  }

  private batchesOf(call: () => unknown): EngineBatch[] {
    const { interruption } = this.context;
    this.batches = [];
    // A job that never returns most often shows it at once, when there is nothing to save or sum up yet.
    if (!this.hasReturned) interruption.ignore();
    call();
    this.hasReturned = true;
    interruption.listen();
    return this.batches;
  }

  // Between rows Spark keeps running batches, so a session that ended at noon is not prolonged by a row at one.
  *idleUntil(processingTime: number): Generator<EngineBatch> {
    const query = this.internals.holders[0]!;
    if (query.timeMode !== 'ProcessingTime' || processingTime <= this.tester.processingTime) return;
    // A timer is due at its expiry, but a timeout only after it.
    const lag = query.operator!.timerLag;
    // One that was set in the past waits for the next batch. If it always is, time could otherwise never pass.
    const nextUpTo = (bound: number): Timer | undefined =>
      query.store.timers.dueAt(bound).find(({ expiry }) => expiry + lag > this.tester.processingTime);
    const last = processingTime - 1 - lag;
    // Handlers set timers too. Looking only as far as the next known one keeps each look short.
    while (nextUpTo(last)) {
      for (const bound of new Set(query.store.timers.dueAt(last).map(({ expiry }) => expiry))) {
        for (let next; (next = nextUpTo(bound));) yield* this.process([], next.expiry + lag);
      }
    }
  }

  /** What the end of the input leaves undone. */
  pending(): string[] {
    const isClockDriven = this.context.options.processingTimeColumn !== undefined;
    const { store, timeMode } = this.internals.holders[0]!;
    const { lines } = leftoversOf(this.internals);
    if (lines.length === 0) return [];
    const held = `Still held: ${lines.join('; ')}.`;
    const timers = store.timers.dueAt(Infinity);
    if (timers.length === 0) return [held];
    const clock =
      timeMode === 'EventTime'
        ? `The watermark is ${timeText(this.tester.watermark)}, and only later rows move it.`
        : `Processing time is ${timeText(store.query.processingTime)}, and only ${isClockDriven ? 'later rows move' : '--processing-time-column moves'} it.`;
    return [
      held,
      `${amount(timers.length, 'timer is', 'timers are')} pending, from ${timeText(timers[0]!.expiry)} on. ${clock}${this.context.options.drain ? '' : ' --drain fires what is pending.'}`,
    ];
  }
}

function startTester(
  { job }: LoadedJob,
  options: RunOptions,
  file: CheckpointFile | undefined,
): StreamTester {
  const { partitions, stateEncoding, timeline } = options;
  const settings = { partitions, stateEncoding, keepOutput: false, history: timeline ? TIMELINE_BATCHES : 1 };
  const checkpoint = file?.saved?.checkpoint;
  try {
    return new StreamTester(job, { ...settings, checkpoint });
  } catch (error) {
    // The checkpoint is to blame only if the job starts without it.
    if (checkpoint && error instanceof TwsError && canStart(() => new StreamTester(job, settings)))
      throw badInput(`The job cannot resume from ${file.name}. ${error.message}`);
    throw jobFailure('as it started', error);
  }
}

function canStart(start: () => unknown): boolean {
  try {
    start();
    return true;
  } catch {
    return false;
  }
}
