import type { InspectedQuery } from '../inspect/inspected.js';
import type { Job } from '../job/job.js';
import { fromKeyId, type KeyId } from '../schema/keys/keys.js';
import { copyPlain } from '../schema/rows/copy-plain.js';
import { internalsOf } from '../testers/internals.js';
import { StreamTester } from '../testers/stream-tester.js';
import { expiriesOf } from './stream-planner.js';
import type { StreamBatch } from './streams.js';

/** A batch with all its clocks, so that another run can be given the same ones whatever its rows. */
export interface ClockedBatch extends StreamBatch {
  /** Its place in the stream. */
  readonly index: number;
  readonly watermark: number;
  readonly lateWatermark: number;
}

export interface Emission {
  readonly batch: number;
  readonly key: KeyId;
  readonly row: unknown;
}

export interface StateEntry {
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
  readonly emissions: Emission[] = [];
  private failsNext = false;

  constructor(private readonly job: Job) {
    this.start();
  }

  /** Lets the rows move the watermark. */
  feed({ rows, processingTime }: StreamBatch): unknown[] {
    const { watermark, lateWatermark } = this.internals.state;
    return this.replay({ index: this.batches.length, rows, processingTime, watermark, lateWatermark });
  }

  replay(batch: ClockedBatch): unknown[] {
    const { state } = this.internals;
    Object.assign(state, { watermark: batch.watermark, lateWatermark: batch.lateWatermark });
    // Copies, so that a job that changes its rows does not change them for the other runs.
    const output = this.stream.batch(
      batch.rows.map((row) => copyPlain(row)),
      { processingTime: batch.processingTime },
    );
    const rows = output.values();
    for (const { key, rowsOutCount } of state.history.latest!.calls) {
      for (let count = 0; count < rowsOutCount; count++)
        this.emissions.push({ batch: batch.index, key, row: copyPlain(rows.next().value) });
    }
    this.batches.push(batch);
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

  /** Moves the job's clock from one pending expiry to the next, until none is left or `rounds` are used up. */
  letTimePass(rounds: number): void {
    const { state, holders } = this.internals;
    const { store, timeMode, operator } = holders[0]!;
    if (timeMode === 'EventTime' && !operator!.hasWatermark) return;
    for (let round = 0; round < rounds; round++) {
      const expiries = expiriesOf(store);
      if (expiries.length === 0) return;
      // The first rounds land on each expiry in turn. Later ones leap, so that a long chain of timers ends too.
      const time =
        (round < 20 ? expiries[0]! : expiries.at(-1)! + 2 ** Math.min(round - 20, 36)) + operator!.timerLag;
      if (!Number.isSafeInteger(time)) return;
      if (timeMode === 'EventTime') state.watermark = Math.max(state.watermark, time);
      this.feed({
        rows: [],
        processingTime: Math.max(state.processingTime, timeMode === 'EventTime' ? 0 : time),
      });
    }
  }

  /** Every variable's values, and the timers under the name `(timers)`. */
  state(): StateEntry[] {
    const { store } = this.internals.holders[0]!;
    const values = [...store.variables].flatMap(([name, variable]) =>
      variable.table
        .keys()
        .filter((id) => variable.exists(id))
        .map((id) => ({ name, key: fromKeyId(id), value: variable.peek(id) })),
    );
    return [
      ...values,
      ...store.timers.table
        .keys()
        .map((id) => ({ name: '(timers)', key: fromKeyId(id), value: store.timers.list(id) })),
    ];
  }

  private start(checkpoint?: string): void {
    this.stream = new StreamTester(this.job, { checkpoint }).foreachBatch(() => {
      if (this.failsNext) throw PLANTED_FAILURE;
    });
    this.internals = internalsOf(this.stream)!;
  }
}
