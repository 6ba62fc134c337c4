import { NONE } from '../../support/appended.js';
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

type Linked = BatchRecord & { earlier: Linked | undefined };

/** The record of the batch in progress. The logs write into it, and the rest is filled in at its end. */
type OpenRecord = { -readonly [Field in keyof Linked]: Linked[Field] } & {
  calls: Call[];
  changes: Change[];
};

const START: Clocks = { processingTime: 0, watermark: 0 };

function openAfter(earlier: Linked | undefined): OpenRecord {
  return {
    id: 0,
    clocksBefore: START,
    processingTime: 0,
    watermark: 0,
    lateWatermark: 0,
    watermarkAfter: 0,
    variables: NONE,
    changes: NONE,
    calls: NONE,
    summary: undefined,
    earlier,
  };
}

/**
 * The latest batches. Undoing their changes on a copy of the state gives the state at any of them. They form a chain
 * from the open record, since V8 charges for each new object that is put into an old one, such as a lasting array.
 */
export class History {
  open = openAfter(undefined);
  private count = 0;

  constructor(private readonly limit: number) {}

  get latest(): BatchRecord | undefined {
    return this.open.earlier;
  }

  /** Where the latest batch left the clocks. Batches that move neither share one object. */
  get clocksAtEnd(): Clocks {
    const { latest } = this;
    if (!latest) return START;
    const { clocksBefore, processingTime, watermarkAfter: watermark } = latest;
    return clocksBefore.processingTime === processingTime && clocksBefore.watermark === watermark
      ? clocksBefore
      : { processingTime, watermark };
  }

  /** Oldest first. */
  get recent(): BatchRecord[] {
    const records: BatchRecord[] = [];
    for (let each = this.open.earlier; each && records.length < this.limit; each = each.earlier)
      records.push(each);
    return records.reverse();
  }

  /** Makes the open record the latest, and opens the next. */
  close(): void {
    this.open = openAfter(this.open);
    this.count++;
  }

  /** For the batch that a checkpoint ended on. */
  startFrom(record: BatchRecord): void {
    this.open.earlier = { ...record, earlier: undefined };
    this.count = 1;
  }

  /** Takes back the batches from `id` on, and gives them oldest first. */
  retract(id: number): BatchRecord[] {
    const { open } = this;
    const records: BatchRecord[] = [];
    for (; open.earlier && open.earlier.id >= id; open.earlier = open.earlier.earlier)
      records.push(open.earlier);
    this.count -= records.length;
    return records.reverse();
  }

  /** Not part of `close`, since a call that fails must not cost the history its oldest batch. */
  trim(): void {
    // Cutting only when it has doubled keeps the cost of a batch independent of the limit.
    if (this.count <= 2 * this.limit) return;
    let oldest: Linked = this.open;
    for (this.count = 0; this.count < this.limit; this.count++) oldest = oldest.earlier!;
    oldest.earlier = undefined;
  }
}
