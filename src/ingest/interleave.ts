import type { InputRow } from './row-reader.js';
import type { RowQueue } from './rows.js';

export interface OpenSource {
  readonly rows: RowQueue;
  /** That of its watermark. */
  readonly timeColumn: string | undefined;
}

interface Lane {
  readonly rows: RowQueue;
  readonly timeOf: (row: InputRow) => number | undefined;
}

/** Whether there is no time to merge the sources by, so that one may run ahead of another. */
export function takeTurns(sources: readonly Pick<OpenSource, 'timeColumn'>[], hasClock: boolean): boolean {
  return sources.length > 1 && !hasClock && sources.some(({ timeColumn }) => timeColumn === undefined);
}

/** Merges sources as their rows would arrive: by processing time, or else by event time, or else in turn. */
export function interleave(sources: readonly OpenSource[], hasClock: boolean): RowQueue {
  if (sources.length === 1) return sources[0]!.rows;
  const usesEventTime = !hasClock && !takeTurns(sources, hasClock);
  return new MergedRows(
    sources.map(({ rows, timeColumn }) => ({
      rows,
      timeOf: usesEventTime ? ({ row }) => (row[timeColumn!] as Date | null)?.getTime() : ({ time }) => time,
    })),
  );
}

/** Each source keeps its own order, and only its next row is looked at. */
class MergedRows implements RowQueue {
  private chosen = 0;

  /** The lane that has waited longest comes first, and so wins a tie. */
  constructor(private lanes: Lane[]) {}

  async peek(): Promise<InputRow | undefined> {
    const open: Lane[] = [];
    for (const lane of this.lanes) if (await lane.rows.peek()) open.push(lane);
    this.lanes = open;
    return this.ready();
  }

  ready(): InputRow | undefined {
    let first: InputRow | undefined;
    let earliest = Infinity;
    for (const [index, { rows, timeOf }] of this.lanes.entries()) {
      const row = rows.ready();
      if (!row) return undefined;
      // A row without a time must not hold up those behind it.
      const time = timeOf(row) ?? -Infinity;
      if (time < earliest) [first, earliest, this.chosen] = [row, time, index];
    }
    return first;
  }

  advance(): void {
    const [lane] = this.lanes.splice(this.chosen, 1);
    lane!.rows.advance();
    this.lanes.push(lane!);
  }
}
