import { FIRST_EVENT_TIME } from '../streams/plan.js';
import {
  keyCountOf,
  rowCountOf,
  workOf,
  type PlannedRow,
  type PlannedStream,
} from '../streams/planned-row.js';

/** Enough for some thousands of short streams, or some hundreds of long ones. */
const BUDGET = 80_000;

/** Makes a failing stream ever simpler, until nothing helps or the budget is spent. `stillFails` sees each step. */
export function shrink(
  stream: PlannedStream,
  stillFails: (simpler: PlannedStream) => boolean,
): { isFinished: boolean } {
  const shrinker = new Shrinker(stream, stillFails);
  shrinker.run();
  return { isFinished: shrinker.hasBudget };
}

class Shrinker {
  private spent = 0;

  constructor(
    private stream: PlannedStream,
    private readonly stillFails: (simpler: PlannedStream) => boolean,
  ) {}

  get hasBudget(): boolean {
    return this.spent < BUDGET;
  }

  run(): void {
    for (let before; before !== this.stream && this.hasBudget;) {
      before = this.stream;
      this.inChunks(
        () => this.stream.length,
        (from, count) => this.stream.toSpliced(from, count),
      );
      this.inChunks(
        () => this.stream.length - 1,
        (from, count) => merged(this.stream, from, count + 1),
      );
      this.inChunks(
        () => rowCountOf(this.stream),
        (from, count) => this.mapRows((row, at) => (at >= from && at < from + count ? [] : row)),
      );
      this.simplifyTimes();
      this.simplifyValues();
    }
  }

  private tries(candidate: PlannedStream): boolean {
    if (candidate.length === 0 || !this.hasBudget) return false;
    this.spent += workOf(candidate);
    if (!this.stillFails(candidate)) return false;
    this.stream = candidate;
    return true;
  }

  /** Tries to do without large parts first, from the end, and then without ever smaller ones. */
  private inChunks(size: () => number, without: (from: number, count: number) => PlannedStream): void {
    for (let count = size(); count >= 1; count = count === 1 ? 0 : Math.ceil(count / 2)) {
      for (let end = size(); end > 0 && this.hasBudget; end = Math.min(end - count, size())) {
        const from = Math.max(0, end - count);
        this.tries(without(from, end - from));
      }
    }
  }

  private simplifyTimes(): void {
    const start = this.stream[0]!.processingTime;
    if (start > 0)
      this.tries(this.stream.map((batch) => ({ ...batch, processingTime: batch.processingTime - start })));
    for (let at = 0; at < this.stream.length; at++) {
      const [batch, earliest] = [this.stream[at]!, this.stream[at - 1]?.processingTime ?? 0];
      if (batch.processingTime > earliest)
        this.tries(this.stream.with(at, { ...batch, processingTime: earliest }));
    }

    const times = (): number[] => this.rows().flatMap(({ time }) => time ?? []);
    const lead = times().reduce((least, time) => Math.min(least, time), Infinity) - FIRST_EVENT_TIME;
    if (lead > 0 && lead < Infinity) this.tries(this.mapRows((row) => row.at(row.time! - lead)));
    const [first] = times();
    if (new Set(times()).size > 1) this.tries(this.mapRows((row) => row.at(first!)));
  }

  private simplifyValues(): void {
    for (let at = 0; at < rowCountOf(this.stream) && this.hasBudget; at++) {
      let hasChanged = true;
      while (hasChanged && this.hasBudget) {
        const row = this.rows()[at]!;
        hasChanged = false;
        for (const drawn of row.drawn.simpler()) {
          const simpler = row.with(drawn);
          const candidate = this.mapRows((each, index) => (index === at ? simpler : each));
          // A simpler key must not be one more than the stream may have.
          if (simpler.keyText !== row.keyText && keyCountOf(candidate) > keyCountOf(this.stream)) continue;
          if ((hasChanged = this.tries(candidate)) || !this.hasBudget) break;
        }
      }
    }
  }

  private rows(): PlannedRow[] {
    return this.stream.flatMap(({ rows }) => rows);
  }

  private mapRows(change: (row: PlannedRow, at: number) => PlannedRow | []): PlannedStream {
    let at = 0;
    return this.stream.map((batch) => ({ ...batch, rows: batch.rows.flatMap((row) => change(row, at++)) }));
  }
}

function merged(stream: PlannedStream, from: number, count: number): PlannedStream {
  const rows = stream.slice(from, from + count).flatMap((batch) => batch.rows);
  return stream.toSpliced(from, count, { ...stream[from]!, rows });
}
