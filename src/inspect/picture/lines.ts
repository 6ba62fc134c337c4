import { rowsInSample, type Call } from '../../state/history/call-log.js';
import type { BatchRecord } from '../../state/history/history.js';
import { isPlainObject } from '../../support/value-kinds.js';
import { variablesIn } from '../inspected.js';
import { stateChanges, type StateChange } from '../timeline/state-changes.js';
import type { FollowedRows } from './follow-rows.js';
import { emptyLine, NO_KEY, type Line, type RowMark, type Tick } from './model.js';
import type { Past } from './past.js';
import type { RankedKeys } from './rank-keys.js';
import { cellsOf, cellsText, valueText } from './value-text.js';

const [MAX_MARKS, MAX_OUTPUT, MAX_DUE, MAX_CROWD] = [40, 4, 6, 100];

/** Sorts the calls and the rows of a holder into lines. */
export class Lines {
  readonly all: Line[] = [];
  readonly crowd: Record<number, Tick[]> = {};
  /** The indexes of the lines of each key, in the batch at hand. */
  private byKey = new Map<number, number[]>();
  private batch = 0;

  constructor(
    private readonly past: Past,
    private readonly indexes: RankedKeys['indexes'],
    private readonly followed?: FollowedRows,
  ) {}

  addBatch(record: BatchRecord, calls: readonly Call[]): void {
    const { reading, holder } = this.past;
    [this.batch, this.byKey] = [record.id, new Map<number, number[]>()];
    const addMark = (key: number, mark: RowMark): void => {
      const line = this.all[this.indexOf(key)]!;
      const time = reading.axis === 'processingTime' ? record.processingTime : mark.time;
      const isRepeat =
        reading.dropsDuplicates && line.marks.filter(({ fate }) => !fate).length >= line.emitted;
      if (key === NO_KEY) line.rows++;
      // A late row is worth the room of any other.
      if (line.marks.length < MAX_MARKS * (mark.fate === 'late' ? 1.25 : 1))
        line.marks.push({ ...mark, time, fate: mark.fate ?? (isRepeat ? 'duplicate' : undefined) });
    };

    const crowd: Tick[] = (this.crowd[record.id] = []);

    for (const call of calls) {
      const key = this.indexes.get(reading.keyOf(call.key));
      if (key === undefined) {
        // Late rows come first, and may not take all the room.
        const hasRoom = crowd.length < (call.kind === 'late' ? MAX_CROWD / 2 : MAX_CROWD);
        if (hasRoom && reading.axis === 'eventTime')
          for (const { time, fate } of this.sampleOf(call)) crowd.push({ time, fate });
        continue;
      }
      this.addCall(this.all[this.indexOf(key, dueOf(call))]!, call, record);
      if (!this.followed) for (const mark of this.sampleOf(call)) addMark(key, mark);
    }
    for (const { key, mark } of this.followed?.(record.id, holder.store.operatorId) ?? []) {
      const index = key === undefined ? NO_KEY : this.indexes.get(key);
      if (index !== undefined) addMark(index, mark);
    }
  }

  /** Makes the line if it is new. When much comes due at once, the last line takes the rest. */
  indexOf(key: number, due?: number): number {
    const { all, batch, byKey } = this;
    const own = byKey.get(key) ?? byKey.set(key, []).get(key)!;
    const known =
      own.find((index) => all[index]!.due === due) ?? (due === undefined ? undefined : own[MAX_DUE]);
    if (known !== undefined) return known;
    own.push(all.length);
    return all.push(emptyLine(batch, key, due)) - 1;
  }

  private addCall(line: Line, call: Call, record: BatchRecord): void {
    const { reading, holder } = this.past;
    line.rows += call.rowsInCount;
    line.emitted += call.rowsOutCount;
    if (call.kind === 'late') line.late += call.rowsInCount;
    const near = call.time ?? reading.timeOf(rowsInSample(call.sampleIn, call.rowsInCount)[0]);
    for (const row of rowsInSample(call.sampleOut, call.rowsOutCount).slice(
      0,
      MAX_OUTPUT - line.output.length,
    )) {
      const cells = cellsOf(row, near ?? record.processingTime);
      const rest = cells.filter(([name]) => !reading.keyColumns.includes(name));
      line.output.push(rest.length > 0 ? rest : cells);
    }
    if (reading.axis !== 'batches' || holder.operator?.isBuiltIn) return;
    const own = record.changes!.slice(call.firstChange, call.endChange);
    line.state = stateText(stateChanges(variablesIn(record, holder), own, 0));
  }

  private sampleOf(call: Call): RowMark[] {
    const { reading } = this.past;
    return rowsInSample(call.sampleIn, call.rowsInCount).flatMap((row): RowMark[] => {
      const time = reading.timeOf(row);
      // Where windows overlap, a row is taken from its last, and is late only if that one is.
      if (reading.slideMs && time! > reading.windowOf(call.key)!.start + reading.slideMs - 1) return [];
      return [
        { time, text: cellsText(cellsOf(row, time ?? 0)), fate: call.kind === 'late' ? 'late' : undefined },
      ];
    });
  }
}

export function dueOf({ kind, time }: Call): number | undefined {
  return kind === 'late' ? undefined : time;
}

function stateText(changes: readonly StateChange[]): string {
  const [only] = changes;
  // The fields of a lone struct say more than its name, and take less room.
  if (changes.length === 1 && !('mapKey' in only!) && isPlainObject(only!.after))
    return cellsText(cellsOf(only!.after));
  return cellsText(
    changes.map((change) => [
      'mapKey' in change ? `${change.name}[${valueText(change.mapKey)}]` : change.name,
      change.after === undefined ? 'none' : valueText(change.after),
    ]),
  );
}
