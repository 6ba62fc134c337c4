import type { Accumulator, Aggregate } from '../../job/query/aggregates.js';
import { codecFor } from '../../schema/codecs/codec-for.js';
import { explainMismatch, type Stored } from '../../schema/codecs/codec.js';
import { StructField, StructType } from '../../schema/types/data-type.js';

type AnyRow = Record<string, unknown>;

/** The state of one group of an aggregation: the accumulators of all its aggregates, side by side. */
export class AggregateBuffers {
  readonly type: StructType;
  private readonly slots: { accumulator: Accumulator; read: (row: AnyRow) => Stored }[] = [];
  private readonly results: { name: string; aggregate: Aggregate; start: number }[] = [];

  constructor(aggregates: ReadonlyMap<string, Aggregate>, input: StructType) {
    const fields: StructField[] = [];
    for (const [name, aggregate] of aggregates) {
      const { func, column, buffers } = aggregate;
      // As in Spark, the same aggregate under two names is worked out once.
      const twin = this.results.find(
        (other) => other.aggregate.func === func && other.aggregate.column === column,
      );
      this.results.push({ name, aggregate, start: twin?.start ?? this.slots.length });
      if (twin) continue;
      const read = column === undefined ? () => true : storedReader(column, input);
      for (const accumulator of buffers) {
        const repeats = this.slots.filter((slot) => slot.accumulator.name === accumulator.name).length;
        fields.push(
          new StructField(accumulator.name + (repeats > 0 ? `_${repeats + 1}` : ''), accumulator.type),
        );
        this.slots.push({ accumulator, read });
      }
    }
    this.type = new StructType(fields);
  }

  /** As in Spark, the rows are added up first and then added to what was held, which shows in a sum's last digits. */
  add(held: Stored | undefined, rows: readonly unknown[]): Stored {
    return this.slots.map(({ accumulator, read }, index) => {
      const combine = (a: Stored, b: Stored): Stored =>
        a === null ? b : b === null ? a : accumulator.combine(a, b);
      let total = accumulator.initial;
      for (const row of rows) {
        const value = read(row as AnyRow);
        if (value !== null) total = combine(total, accumulator.part(value));
      }
      return held === undefined ? total : combine((held as Stored[])[index]!, total);
    });
  }

  columnsOf(held: Stored): [name: string, value: unknown][] {
    return this.results.map(({ name, aggregate, start }) => {
      const stored = aggregate.result((held as Stored[]).slice(start));
      try {
        return [name, stored === null ? null : codecFor(aggregate.type).decode(stored)];
      } catch (error) {
        throw explainMismatch(`${aggregate.func}(${aggregate.column})`, error, 'the result');
      }
    });
  }
}

function storedReader(column: string, input: StructType): (row: AnyRow) => Stored {
  const codec = codecFor(input.field(column).dataType);
  return (row) => (row[column] === null ? null : codec.encode(row[column]));
}
