import type { InspectedQuery } from '../../inspect/inspected.js';
import type { Job } from '../../job/job.js';
import { fromKeyId } from '../../schema/keys/keys.js';
import { internalsOf } from '../../testers/internals.js';
import { StreamTester } from '../../testers/stream-tester.js';
import { BatchError, handlerText } from './batch-error.js';
import { expiriesOf } from './expiries.js';
import { toGivenRows, type SourcedBatch } from '../sourced-rows.js';
import { Trace } from './trace.js';

/** A batch with all its clocks, so that another run can be given the same ones whatever its rows. */
export interface ClockedBatch extends SourcedBatch {
  /** Its place in the stream. */
  readonly index: number;
  readonly watermark: number;
  readonly lateWatermark: number;
}

export interface StateEntry {
  readonly operatorId: number;
  readonly name: string;
  readonly key: unknown;
  readonly value: unknown;
}

const PLANTED_FAILURE = new Error('A failure that the check planted');

/** One run of a job, which notes the key behind each row that comes out. */
export class Run {
  stream!: StreamTester;
  internals!: InspectedQuery;
  readonly batches: ClockedBatch[] = [];
  readonly trace = new Trace();
  private failsNext = false;
  /** The one that has thrown in this batch. */
  private handler: string | undefined;

  /** `afterBatch` is called after each batch that succeeds. */
  constructor(
    private readonly job: Job,
    private readonly afterBatch?: (run: Run) => void,
  ) {
    this.start();
  }

  /** Lets the rows move the watermark. */
  feed({ rows, processingTime }: SourcedBatch): unknown[] {
    const { watermark, lateWatermark } = this.internals.state;
    return this.replay({ index: this.batches.length, rows, processingTime, watermark, lateWatermark });
  }

  replay(batch: ClockedBatch): unknown[] {
    Object.assign(this.internals.state, { watermark: batch.watermark, lateWatermark: batch.lateWatermark });
    const rows = toGivenRows(this.job, this.trace.startBatch(batch.index, batch.rows));
    let output: unknown[];
    this.handler = undefined;
    try {
      output = this.stream.batch(rows as unknown[], { processingTime: batch.processingTime });
    } catch (error) {
      throw error === PLANTED_FAILURE ? PLANTED_FAILURE : new BatchError(error, batch, this.handler);
    }
    this.trace.endBatch();
    this.batches.push(batch);
    this.afterBatch?.(this);
    return output;
  }

  /** Runs the batch to its end and then fails it, as a writer could. */
  failOnce(batch: ClockedBatch): void {
    this.failsNext = true;
    try {
      this.replay(batch);
    } catch (error) {
      if (error !== PLANTED_FAILURE) throw error;
    }
    this.failsNext = false;
  }

  restart(): void {
    this.start(JSON.stringify(this.stream.checkpoint()));
  }

  /** Moves the job's clocks from one pending expiry to the next, until none is left or `rounds` are used up. */
  letTimePass(rounds: number): void {
    const { state } = this.internals;
    for (let round = 0; round < rounds; round++) {
      const [watermark, processingTime] = (['watermark', 'processingTime'] as const).map((clock) => {
        const { times, lag } = expiriesOf(this.internals, clock);
        // The first rounds land on each expiry in turn. Later ones leap, so that a long chain of timers ends too.
        const time =
          (round < 20 ? times[0]! : times.at(-1)! + 2 ** Math.min(round - 20, round < 300 ? 36 : 30)) + lag;
        return Number.isSafeInteger(time) ? Math.max(state[clock], time) : undefined;
      });
      if (watermark === undefined && processingTime === undefined) return;
      state.watermark = watermark ?? state.watermark;
      this.feed({ rows: [], processingTime: processingTime ?? state.processingTime });
    }
  }

  /** Every variable's values, and the timers under the name `(timers)`. */
  state(): StateEntry[] {
    return this.internals.holders.flatMap(({ store: { operatorId, variables, timers } }) => [
      ...[...variables].flatMap(([name, variable]) =>
        variable.table
          .keys()
          .filter((id) => variable.exists(id))
          .map((id) => ({ operatorId, name, key: fromKeyId(id), value: variable.peek(id) })),
      ),
      ...timers.table
        .keys()
        .map((id) => ({ operatorId, name: '(timers)', key: fromKeyId(id), value: timers.list(id) })),
    ]);
  }

  private start(checkpoint?: string): void {
    this.stream = new StreamTester(this.job, { checkpoint }).foreachBatch(() => {
      if (this.failsNext) throw PLANTED_FAILURE;
    });
    this.internals = internalsOf(this.stream)!;
    this.internals.batches!.probe = this.trace;
    for (const holder of this.internals.holders)
      holder.operator!.onThrow = (phase) => (this.handler = handlerText(holder, phase));
  }
}
