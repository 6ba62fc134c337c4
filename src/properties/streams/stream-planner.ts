import { toSource } from '../../schema/show/to-source.js';
import { tryEpochMs } from '../../time/time.js';
import type { Run } from '../checks/run.js';
import type { Fields } from './drawn.js';
import type { Layout } from './layouts.js';
import { FIRST_EVENT_TIME, type RowPlan, type StreamPlan } from './plan.js';
import { PlannedRow, type PlannedStream } from './planned-row.js';
import { TimePlacer } from './time-placer.js';

/** Turns a plan into batches, and feeds them to `run` as it goes, to learn where the job's boundaries are. */
export class StreamPlanner {
  /** If so, the run lacks that batch. Whoever plays the stream will meet the same error. */
  hasThrown = false;
  readonly stream: PlannedStream;
  private readonly times: TimePlacer;
  /** For each list of key columns, the keys so far. */
  private readonly keys = new Map<string, Map<string, unknown[]>>();

  constructor(
    run: Run,
    plan: StreamPlan,
    private readonly maxKeys: number,
  ) {
    this.times = new TimePlacer(run.internals, plan);
    this.stream = plan.batches.map(({ clock, rows }) => {
      const batch = { processingTime: this.times.moveClock(clock), rows: rows.map((row) => this.place(row)) };
      try {
        run.feed(batch);
        this.times.noteBatch();
      } catch {
        this.hasThrown = true;
      }
      return batch;
    });
  }

  private place({ made: { source, fields }, key: slot, time: plan }: RowPlan): PlannedRow {
    const { timeColumn } = source.layout;
    const { key, text } = this.keyFor(source.layout, fields.value, slot);
    if (timeColumn === undefined) return new PlannedRow(source, fields, { key });
    const given = { ...fields.value, ...key };
    const time = Object.hasOwn(given, timeColumn) ? undefined : this.times.eventTime(plan, text);
    this.times.noteRow(text, time ?? tryEpochMs(given[timeColumn]) ?? 0);
    return new PlannedRow(source, fields, { key, time });
  }

  /** Once there are enough keys, a row with a new one is given one of them. `key` is absent if the row keeps its own. */
  private keyFor(layout: Layout, row: Fields, slot: number): { key?: Fields; text: string } {
    const { keyColumns: columns, timeColumn } = layout;
    const keys = this.keys.get(String(columns)) ?? new Map<string, unknown[]>();
    this.keys.set(String(columns), keys);
    const fill = (column: string): unknown =>
      column === timeColumn
        ? new Date(FIRST_EVENT_TIME + slot)
        : slot < 26
          ? String.fromCharCode(97 + slot)
          : `key${slot}`;
    const own = columns.map((column) => (Object.hasOwn(row, column) ? row[column] : fill(column)));
    const ownText = toSource(own, true);
    if (keys.size < this.maxKeys) keys.set(ownText, own);
    const [text, values] = keys.has(ownText) ? [ownText, own] : [...keys][slot]!;
    if (text === ownText && columns.every((column) => Object.hasOwn(row, column))) return { text };
    return { key: Object.fromEntries(columns.map((column, index) => [column, values[index]])), text };
  }
}
