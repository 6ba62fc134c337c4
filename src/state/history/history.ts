import type { Variables } from '../state-store.js';
import type { Change } from '../storage/change-log.js';
import type { Call } from './call-log.js';

export interface EventTimes {
  readonly min: number;
  readonly max: number;
  readonly mean: number;
}

export interface OperatorSummary {
  readonly inputRowCount: number;
  readonly lateRowCount: number;
  readonly outputRowCount: number;
  readonly stateRowCount: number;
  readonly droppedVariableCount: number;
}

/** A step without state that was given rows, and let none through. */
export interface EmptiedStep {
  readonly method: string;
  readonly rowCount: number;
}

/** What only the micro-batch engine knows about a batch. Progress is worked out from it on request. */
export interface BatchSummary {
  /** The changes before this index were made by hand, ahead of the batch. */
  readonly firstChange: number;
  readonly inputRowCount: number;
  readonly outputRowCount: number;
  /** Over the rows of the first watermark step that had any, late ones too. */
  readonly eventTimes: EventTimes | undefined;
  /** By watermark step: where its rows alone had put the watermark by the end of the batch. */
  readonly ownWatermarks: readonly (number | undefined)[];
  readonly operators: readonly OperatorSummary[];
  readonly emptiedStep: EmptiedStep | undefined;
}

export interface Clocks {
  readonly processingTime: number;
  readonly watermark: number;
}

/** Its own clocks are those that its handlers saw. */
export interface BatchRecord extends Clocks {
  readonly id: number;
  readonly clocksBefore: Clocks;
  readonly lateWatermark: number;
  readonly watermarkAfter: number;
  readonly calls: readonly Call[];
  /** As they were at its end, by operator. */
  readonly variables: readonly Variables[];
  /** Undefined for the batch that a checkpoint ended on: only its result is known. */
  readonly changes: readonly Change[] | undefined;
  readonly summary: BatchSummary | undefined;
}

/** The latest batches. Undoing their changes on a copy of the state gives the state at any of them. */
export class History {
  private records: BatchRecord[] = [];

  constructor(private readonly limit: number) {}

  get latest(): BatchRecord | undefined {
    return this.records.at(-1);
  }

  /** Where the latest batch left the clocks. Batches that move neither share one object. */
  get clocksAtEnd(): Clocks {
    const { latest } = this;
    if (!latest) return { processingTime: 0, watermark: 0 };
    const { clocksBefore, processingTime, watermarkAfter: watermark } = latest;
    return clocksBefore.processingTime === processingTime && clocksBefore.watermark === watermark
      ? clocksBefore
      : { processingTime, watermark };
  }

  /** Oldest first. */
  get recent(): BatchRecord[] {
    return this.records.slice(-this.limit);
  }

  add(record: BatchRecord): void {
    this.records.push(record);
  }

  /** Takes back the batches from `id` on. */
  retract(id: number): BatchRecord[] {
    return this.records.splice(this.records.findLastIndex((record) => record.id < id) + 1);
  }

  /** Not part of `add`, since a call that fails must not cost the history its oldest batch. */
  trim(): void {
    // Cutting only when it has doubled keeps the cost of a batch independent of the limit.
    if (this.records.length > 2 * this.limit) this.records = this.recent;
  }
}
