import { idleTimes } from '../../engine/idle-times.js';
import type { MicroBatches } from '../../engine/micro-batches.js';
import type { BatchRows } from '../../engine/stages.js';
import type { InspectedQuery } from '../../inspect/inspected.js';
import { timeText } from '../../schema/show/phrases.js';
import { TwsError } from '../../support/tws-error.js';
import { internalsOf } from '../../testers/internals.js';
import { StreamTester } from '../../testers/stream-tester.js';
import type { CheckpointFile } from '../checkpoint/checkpoint-file.js';
import { badInput } from '../command-error.js';
import { jobFailure } from '../failure.js';
import type { LoadedJob } from '../load-job.js';
import type { RunOptions } from '../options.js';
import type { RunContext } from '../run-context.js';
import type { Engine, EngineBatch } from './engine.js';
import { RowFeeder } from './row-feeder.js';

export const TIMELINE_BATCHES = 100;

export class TesterEngine implements Engine {
  readonly tester: StreamTester;
  readonly internals: InspectedQuery;
  private readonly query: MicroBatches;
  private batches: EngineBatch[] = [];
  private hasReturned = false;

  constructor(
    private readonly context: RunContext,
    file: CheckpointFile | undefined,
  ) {
    this.tester = startTester(context.job, context.options, file);
    this.internals = internalsOf(this.tester)!;
    this.query = this.internals.batches!;
    this.query.state.callLog.keepsRows = context.options.timeline !== undefined;
    const feeder = (this.query.feeder = new RowFeeder(this.query.plan));
    this.tester.foreachBatch(
      (rows, batchId) => void this.batches.push({ batchId, rows, ...feeder.endBatch() }),
    );
  }

  process(rows: BatchRows, processingTime: number): EngineBatch[] {
    const method = this.context.options.backlog && rows.size > 0 ? 'batch' : 'process';
    const given = rows.size === 0 ? [] : (rows.get(undefined) ?? (Object.fromEntries(rows) as never));
    return this.batchesOf(() => this.tester[method](given, { processingTime }));
  }

  *finish(): Generator<EngineBatch[]> {
    const { tester } = this;
    const { options, status } = this.context;
    if (options.backlog && this.query.owesNoDataBatch) yield this.batchesOf(() => tester.process());
    const { watermark, processingTime } = tester;
    const drained = options.drain ? this.batchesOf(() => tester.drain()) : [];
    if (drained.length === 0) return;
    yield drained;
    if (options.checkpoint === undefined) return;
    if (tester.watermark > watermark)
      status.note(
        `--drain has moved the watermark to ${timeText(tester.watermark)}. A run that resumes drops rows up to then as late.`,
      );
    if (tester.processingTime > processingTime)
      status.note(
        `--drain has moved processing time to ${timeText(tester.processingTime)}. A run that resumes starts there.`,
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

  *idleUntil(processingTime: number): Generator<EngineBatch> {
    for (const time of idleTimes(this.query, processingTime)) yield* this.process(new Map(), time);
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
