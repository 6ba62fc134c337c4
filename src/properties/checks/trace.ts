import type { Operator } from '../../engine/operators/operator.js';
import type { Probe } from '../../engine/stages.js';
import { toKeyId, type KeyId } from '../../schema/keys/keys.js';
import { copyPlain } from '../../schema/rows/copy-plain.js';
import { isDate, isObject, isPlainObject } from '../../support/value-kinds.js';
import type { SourcedRow } from '../sourced-rows.js';

export class Emission {
  constructor(
    readonly batch: number,
    /** Of the last operator that it came from. Null if the query has none. */
    readonly key: KeyId,
    readonly row: unknown,
    readonly operatorId?: number,
  ) {}
}

/** Most rows are flat, and a search copies very many. */
function copyRow(row: unknown): unknown {
  if (!isPlainObject(row) || Object.hasOwn(row, '__proto__')) return copyPlain(row);
  const copy = { ...row };
  for (const name of Object.keys(copy)) {
    const value = copy[name];
    if (isObject(value)) copy[name] = isDate(value) ? new Date(value.getTime()) : copyPlain(value);
  }
  return copy;
}

/** Follows the rows of a run through its query. */
export class Trace implements Probe {
  /** What reached the sink. */
  readonly output: Emission[] = [];
  /** What each operator emitted. */
  readonly emitted: Emission[] = [];
  /** The keys of the rows that reached each operator of the user's. */
  readonly keys = new Map<number, Set<KeyId>>();
  /** If set, that operator gets no other key's rows. */
  only: { readonly operatorId: number; readonly key: KeyId } | undefined;

  private readonly wasLate = new Map<SourcedRow, boolean>();
  private originals = new Map<unknown, SourcedRow>();
  private batch = { index: 0, output: [] as Emission[], emitted: [] as Emission[] };

  /** Gives copies, so that a job that changes its rows does not change them for the other runs. */
  startBatch(index: number, rows: readonly SourcedRow[]): SourcedRow[] {
    const copies = rows.map(({ source, row }) => ({ source, row: copyRow(row) as SourcedRow['row'] }));
    this.originals = new Map(copies.map(({ row }, at) => [row, rows[at]!]));
    this.batch = { index, output: [], emitted: [] };
    return copies;
  }

  /** Only for a batch that did not fail. */
  endBatch(): void {
    for (const emission of this.batch.output) this.output.push(emission);
    for (const emission of this.batch.emitted) this.emitted.push(emission);
  }

  /** Whether all that came of a source's row was late for the first operator that it reached. */
  isLate(row: SourcedRow): boolean {
    return this.wasLate.get(row) ?? false;
  }

  onInput(operator: Operator, rows: readonly unknown[], origins: readonly unknown[]): readonly unknown[] {
    rows.forEach((row, at) => {
      const original = this.originals.get(origins[at]);
      if (original)
        this.wasLate.set(
          original,
          this.wasLate.get(original) !== false && operator.lateTimeOf(row) !== undefined,
        );
    });
    if (operator.isBuiltIn) return rows;
    const { operatorId } = operator.store;
    const ids = rows.map((row) => toKeyId(operator.grouping.keyOfRow(row)));
    const known = this.keys.get(operatorId) ?? new Set();
    this.keys.set(operatorId, known);
    for (const id of ids) known.add(id);
    const { only } = this;
    return only?.operatorId === operatorId ? rows.filter((_, at) => Object.is(ids[at], only.key)) : rows;
  }

  onEmit(operator: Operator, key: KeyId, row: unknown): Emission {
    const emission = new Emission(this.batch.index, key, copyRow(row), operator.store.operatorId);
    this.batch.emitted.push(emission);
    return emission;
  }

  onOutput(rows: readonly unknown[], origins: readonly unknown[]): void {
    this.batch.output = rows.map((row, at) => {
      const origin = origins[at];
      return new Emission(this.batch.index, origin instanceof Emission ? origin.key : null, copyRow(row));
    });
  }
}
