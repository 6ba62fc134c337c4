import type { AggregateNode, WindowSpec } from '../../job/plan.js';
import { eventTimeRemedy } from '../../job/query/shape.js';
import type { TimeWindow } from '../../job/query/stream-types.js';
import type { Stored } from '../../schema/codecs/codec.js';
import { fromKeyId, toKeyId, type KeyId } from '../../schema/keys/keys.js';
import { eventTimeIn } from '../../schema/rows/columns.js';
import { counted, firstFew, keyText, timeText } from '../../schema/show/phrases.js';
import { NONE } from '../../support/appended.js';
import { listNames, showValue } from '../../support/show-value.js';
import { TwsError } from '../../support/tws-error.js';
import { isDate } from '../../support/value-kinds.js';
import { Grouping } from '../grouping.js';
import { AggregateBuffers } from './aggregate-buffers.js';
import { EvictingOperator } from './evicting-operator.js';
import { groupRows } from './group-rows.js';
import type { Hindsight, OperatorOutput } from './operator.js';

/** The rows of one key in one window, and the event time at which that group ends. */
interface TimedGroup {
  readonly id: KeyId;
  readonly rows: readonly unknown[];
  readonly end: number;
}

/** `agg`, with or without `window`. */
export class AggregateOperator extends EvictingOperator<AggregateNode> {
  readonly name = 'stateStoreSave';
  readonly soleVariable = 'aggregates';
  private readonly mode = this.setting.outputMode;
  readonly followsWatermark = this.mode !== 'Complete';
  readonly dropsLateRows = this.mode !== 'Complete';
  override readonly aggregates = true;
  override readonly emitsLateRows =
    this.mode === 'Append'
      ? undefined
      : `in outputMode '${this.mode}' it emits a group again and again. Use 'Append'`;
  /** The key column that ends a group. */
  private readonly timeColumn = this.mode === 'Complete' ? undefined : this.node.shape.eventTimes[0]?.column;
  override readonly timeNoun =
    this.node.shape.hasWindow && this.timeColumn === 'window' ? "window's end" : 'time';
  private readonly byKey = new Grouping(this.node.groupKey, 1);
  private readonly buffers = new AggregateBuffers(this.node.aggregates, this.input.type!);
  protected readonly valueType = this.buffers.type;

  check(): void {
    this.refuseAvro();
    const { method, shape } = this.node;
    if (this.mode === 'Append' && this.timeColumn === undefined) {
      throw new TwsError(
        'STREAMING_OUTPUT_MODE.UNSUPPORTED_OPERATION',
        `In outputMode 'Append', ${method}() emits a group when the watermark ends it, but ${this.whyGroupsLast()} ` +
          "Or else set outputMode('Update') or outputMode('Complete') on the query.",
      );
    }
    if (this.mode !== 'Complete' && shape.eventTimes.length > 1) {
      throw new TwsError(
        'MULTIPLE_EVENT_TIME_COLUMNS',
        `${method}() groups by event time twice, as ${listNames(shape.eventTimes.map(({ column }) => column))}. Take the column out of groupBy.`,
      );
    }
  }

  run(rows: readonly unknown[]): OperatorOutput {
    const { variable, grouping, mode } = this;
    const { callLog } = this.state;
    const all = grouping.sort(this.groupsOf(rows), ({ id }) => id);
    const late = all.filter(({ end }) => this.isLate(end));
    for (const { id, rows, end } of late) callLog.begin('late', id, rows, end);
    const groups = grouping.byPartition(
      all.filter(({ end }) => !this.isLate(end)),
      ({ id }) => id,
    );

    const partitions = grouping.forEachPartition((partition) => {
      const output: unknown[] = [];
      for (const { id, rows, end } of groups[partition] ?? NONE) {
        const [call, firstRow] = [callLog.begin('rows', id, rows), output.length];
        const isTouched = rows.length > 0 || this.node.key.columns.length === 0;
        if (isTouched) variable.save(id, this.buffers.add(variable.held(id), rows), end);
        if (mode !== 'Append') output.push(this.rowOf(id, variable.held(id)!));
        callLog.end(call, output, firstRow);
      }
      return output;
    });
    this.dueByPartition().forEach((due, partition) => {
      const output = partitions[partition]!;
      this.evict(
        due,
        output,
        mode === 'Append' ? (id, value) => output.push(this.rowOf(id, value)) : undefined,
      );
    });
    // Spark counts them after it has added up each group's rows.
    return { partitions, lateRowCount: late.length };
  }

  metrics(): Record<string, number> {
    return {};
  }

  override matcherOf(key: unknown): (id: KeyId) => boolean {
    if (!this.node.window) return super.matcherOf(key);
    const wanted = toKeyId(this.byKey.columnsOf(this.byKey.normalize(key)));
    return (id) => toKeyId((fromKeyId(id) as unknown[]).slice(1)) === wanted;
  }

  override keysText(ids: readonly KeyId[]): string {
    if (!this.node.window) return super.keysText(ids);
    const first = this.windowText(ids[0]!);
    return ids.length === 1 ? `the window ${first}` : `${ids.length} windows, the first ${first}`;
  }

  remarks(hindsight: Hindsight): string[] {
    const verb = this.mode === 'Append' ? 'emits' : 'evicts';
    const sentences = firstFew(
      this.ending(hindsight),
      (cell) => `${this.groupText(cell.key)} is open. ${this.whatEnds(cell, verb, hindsight)}`,
      (count) => `${counted(count, 'more is', 'more are')} open.`,
    );
    const lasting = this.countLasting(hindsight);
    if (lasting > 0)
      sentences.push(`It never evicts its ${counted(lasting, 'group')}: ${this.whyGroupsLast()}`);
    return sentences;
  }

  /** That of the last group that the row counts in. */
  protected override eventTimeOf(row: unknown): number | null {
    const end = Math.max(...this.groupsOf([row]).map((group) => group.end));
    return Number.isFinite(end) ? end : null;
  }

  protected endOf(id: KeyId): number {
    return this.timeInKey(id, this.timeColumn);
  }

  private groupsOf(rows: readonly unknown[]): TimedGroup[] {
    const { window, key } = this.node;
    const groups = new Map<KeyId, TimedGroup>();
    const add = (id: KeyId, own: readonly unknown[], end = this.endOf(id)): unknown =>
      groups.set(id, { id, rows: own, end });
    // Complete mode emits every group in every batch, and without a key there is always the one group.
    if (this.mode === 'Complete') for (const id of this.variable.table.keys()) add(id, NONE);
    if (key.columns.length === 0) add(toKeyId([]), NONE);
    for (const group of groupRows(rows, this.byKey).values()) {
      if (!window) add(group.id, group.rows);
      else {
        for (const [start, own] of byWindow(group.rows, window)) {
          const end = start + window.lengthMs;
          const id = toKeyId([
            { start: new Date(start), end: new Date(end) },
            ...this.byKey.columnsOf(group.key),
          ]);
          add(id, own, this.timeColumn === 'window' ? end : undefined);
        }
      }
    }
    return [...groups.values()];
  }

  private rowOf(id: KeyId, held: Stored): unknown {
    return Object.fromEntries([
      ...Object.entries(this.grouping.structOf(id)),
      ...this.buffers.columnsOf(held),
    ]);
  }

  private groupText(id: KeyId): string {
    return this.node.window ? `The window ${this.windowText(id)}` : `The group of key ${keyText(id)}`;
  }

  private windowText(id: KeyId): string {
    const [{ start, end }, ...rest] = fromKeyId(id) as [TimeWindow, ...unknown[]];
    const key = rest.length > 0 ? ` of key ${showValue(this.byKey.fromColumns(rest))}` : '';
    return `from ${timeText(start.getTime())} to ${timeText(end.getTime())}${key}`;
  }

  private whyGroupsLast(): string {
    const [eventTime] = this.input.eventTimes;
    if (this.mode === 'Complete') return "outputMode 'Complete' keeps them all.";
    if (this.timeColumn !== undefined) return 'their event time is null. Filter such rows out before it.';
    return eventTime
      ? `it does not group by the event-time column. Use window(${showValue(eventTime.column)}, length).`
      : `its rows have no event-time column. ${eventTimeRemedy(this.input)}`;
  }
}

/** By the start of each window that they fall in. A row without a time falls in none. */
function byWindow(
  rows: readonly unknown[],
  { column, lengthMs, slideMs }: WindowSpec,
): Map<number, unknown[]> {
  const windows = new Map<number, unknown[]>();
  for (const row of rows) {
    const value = (row as Record<string, unknown>)[column];
    if (value === null) continue;
    // The time of a window is its last moment.
    const time = isDate(value) ? value.getTime() : eventTimeIn(value)! - 1;
    for (let start = Math.floor(time / slideMs) * slideMs; start + lengthMs > time; start -= slideMs) {
      const own = windows.get(start);
      if (own) own.push(row);
      else windows.set(start, [row]);
    }
  }
  return windows;
}
