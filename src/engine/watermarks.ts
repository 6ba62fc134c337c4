import type { WatermarkNode } from '../job/plan.js';
import type { EventTimes } from '../state/history/history.js';
import type { QueryState } from '../state/query-state.js';
import { showValue } from '../support/show-value.js';
import { TwsError } from '../support/tws-error.js';
import type { Flow } from './flow.js';

export interface WatermarkStep {
  readonly node: WatermarkNode;
  readonly timeOf: (row: unknown) => number | null;
  /** Whether an earlier watermark reaches it. */
  readonly isRedefinition: boolean;
}

export const SECOND_WATERMARK_REMEDY =
  'Keep one: put it after the map that makes the time column, and give a processor eventTimeColumnName.';

export function secondWatermark({ column }: WatermarkNode): TwsError {
  return new TwsError(
    'UNSUPPORTED_OPERATION',
    `withWatermark(${showValue(column)}) comes after another watermark, and Spark does not let one be defined anew. ${SECOND_WATERMARK_REMEDY}`,
  );
}

/** The one watermark of a query, which is the least of those of its steps. */
export class Watermarks {
  /** The one nearest the sink comes first. */
  readonly steps: WatermarkStep[] = [];
  private seen: (EventTimes | undefined)[] = [];

  constructor(private readonly state: QueryState) {}

  /** Spark keeps the watermark of a query that has lost its own, but does not show it. */
  get current(): number {
    return this.steps.length > 0 ? this.state.watermark : 0;
  }

  startBatch(): void {
    const second = this.state.watermark > 0 && this.steps.find(({ isRedefinition }) => isRedefinition);
    if (second) throw secondWatermark(second.node);
    this.seen = [];
  }

  /** Notes the times of the rows that pass a step. */
  observe(index: number, flow: Flow): Flow {
    const { timeOf } = this.steps[index]!;
    let min = Infinity;
    let max = -Infinity;
    let mean = 0;
    let count = 0;
    for (const rows of flow.partitions) {
      for (const row of rows) {
        // Spark's statistics take a null time as 0.
        const time = timeOf(row) ?? 0;
        min = Math.min(min, time);
        max = Math.max(max, time);
        mean += (time - mean) / ++count;
      }
    }
    if (count > 0) this.seen[index] = { min, max, mean };
    return { partitions: flow.partitions, earliest: min, origins: flow.origins };
  }

  /** Moves both watermarks on, and returns the times that the progress report shows. */
  endBatch(): EventTimes | undefined {
    const { state, seen } = this;
    state.lateWatermark = state.watermark;
    if (seen.length === 0) return undefined;
    let least = Infinity;
    state.ownWatermarks = this.steps.map(({ node }, index) => {
      const before = state.ownWatermarks[index];
      const times = seen[index];
      const own = times ? Math.max(before ?? -Infinity, times.max - node.delayMs) : before;
      least = Math.min(least, own ?? 0);
      return own;
    });
    state.watermark = Math.max(state.watermark, least);
    return seen.find(Boolean);
  }
}
