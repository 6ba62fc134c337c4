import type { KeySpec } from '../job/key-spec.js';
import { codecFor } from '../schema/codecs/codec-for.js';
import { explainMismatch, type Stored } from '../schema/codecs/codec.js';
import { compareStored } from '../schema/codecs/compare-stored.js';
import { hashValue } from '../schema/keys/key-hash.js';
import { compareParts, fromKeyId, sortBy, sortByKey, toKeyId, type KeyId } from '../schema/keys/keys.js';
import { readColumn } from '../schema/rows/columns.js';
import type { AnyType } from '../schema/types/data-type.js';
import { inferColumnType } from '../schema/types/infer-schema.js';
import { invalidArgument } from '../support/arguments.js';
import { listNames, showValue } from '../support/show-value.js';
import { isArray } from '../support/value-kinds.js';

const SEED = 42;

/** How a job's rows fall into keys, and its keys into partitions. */
export class Grouping {
  /** Without key columns, all rows meet in one. */
  readonly partitions: number;

  constructor(
    readonly spec: KeySpec,
    partitions: number,
  ) {
    this.partitions = spec.columns.length > 0 ? partitions : 1;
  }

  keyOfRow(row: unknown): unknown {
    const { columns, isComposite } = this.spec;
    return isComposite ? columns.map((column) => this.read(row, column)) : this.read(row, columns[0]!);
  }

  /** A key from the user, as it would be had it come in a row. */
  normalize(key: unknown): unknown {
    const { columns, isComposite, types } = this.spec;
    if (isComposite && (!isArray(key) || key.length !== columns.length)) {
      throw invalidArgument('The key', `an array with one value for each of ${listNames(columns)}`, key);
    }
    if (!types || key === undefined) return key;
    return this.fromColumns(
      this.encode(key, types).map((stored, index) =>
        stored === null ? null : codecFor(types[index]!).decode(stored),
      ),
    );
  }

  columnsOf(key: unknown): readonly unknown[] {
    return this.spec.isComposite ? (key as unknown[]) : [key];
  }

  fromColumns(values: readonly unknown[]): unknown {
    return this.spec.isComposite ? values : values[0];
  }

  /** Sorts by key, as Spark sorts a partition. Items of one key keep their order. */
  sort<Item>(items: Iterable<Item>, idOf: (item: Item) => KeyId): Item[] {
    const { types } = this.spec;
    // Most keys sort as they are. A decimal is text, and a struct goes by the order of its schema.
    if (!types?.some((type) => type.kind === 'decimal' || !('typeName' in type)))
      return sortByKey(items, idOf);
    return sortBy(
      items,
      (item) => this.encode(fromKeyId(idOf(item)), types),
      (a, b) => compareParts(a, b, (x, y, index) => compareStored(types[index]!, x, y)),
    );
  }

  partitionOf(id: KeyId): number {
    if (this.partitions === 1) return 0;
    const key = fromKeyId(id);
    const types =
      this.spec.types ??
      this.columnsOf(key).map((value, index) => inferColumnType(this.spec.columns[index]!, [value]));
    const hash = this.encode(key, types).reduce<number>(
      (seed, stored, index) => hashValue(types[index]!, stored, seed),
      SEED,
    );
    return ((hash % this.partitions) + this.partitions) % this.partitions;
  }

  forEachPartition<Result>(work: (partition: number) => Result): Result[] {
    const results: Result[] = [];
    while (results.length < this.partitions) results.push(work(results.length));
    return results;
  }

  /** A partition without items has none. */
  byPartition<Item>(items: readonly Item[], idOf: (item: Item) => KeyId): (readonly Item[] | undefined)[] {
    if (this.partitions === 1) return [items];
    const partitions: Item[][] = [];
    for (const item of items) (partitions[this.partitionOf(idOf(item))] ??= []).push(item);
    return partitions;
  }

  /** The key as the state reader shows it: a struct of the grouping columns. */
  structOf(id: KeyId): Record<string, unknown> {
    const values = this.columnsOf(this.normalize(fromKeyId(id)));
    return Object.fromEntries(this.spec.columns.map((column, index) => [column, values[index]]));
  }

  idOf(key: unknown): KeyId {
    return toKeyId(this.normalize(key));
  }

  /** Where there are types, the row has been checked and copied. */
  private read(row: unknown, column: string): unknown {
    return this.spec.types ? (row as Record<string, unknown>)[column] : readColumn('groupBy', row, column);
  }

  private encode(key: unknown, types: readonly AnyType[]): Stored[] {
    return this.columnsOf(key).map((value, index) => {
      try {
        return value === null ? null : codecFor(types[index]!).encode(value);
      } catch (error) {
        throw explainMismatch(
          `The key ${showValue(key)}`,
          error,
          `column ${showValue(this.spec.columns[index])}`,
        );
      }
    });
  }
}
