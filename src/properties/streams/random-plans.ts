import * as fc from 'fast-check';
import { StructType } from '../../schema/types/data-type.js';
import { Dice } from '../dice.js';
import type { ColumnContext } from './column.js';
import { DrawnArbitrary, type Drawn, type Fields } from './drawn.js';
import { CLOCK_WAYS, EVENT_WAYS, type StreamPlan, type TimePlan } from './plan.js';
import type { RowSource } from './row-source.js';
import type { Limits } from './stream-options.js';
import { arbitraryRow } from './values.js';

/** Short streams in which every choice is made by itself. A seed must go on making the same ones. */
export function randomPlans(
  sources: readonly RowSource[],
  { maxKeys, maxBatches = 8, maxRowsPerBatch = 4 }: Limits,
  context: ColumnContext,
): fc.Arbitrary<StreamPlan> {
  const [first, ...others] = sources.map((source) =>
    fieldsFor(source, maxKeys, context).map((fields) => ({ source, fields })),
  );
  const row = fc.record({
    made: others.length === 0 ? first! : fc.oneof(first!, ...others),
    key: fc.nat(maxKeys - 1),
    time: timePlans(EVENT_WAYS),
  });
  const batch = fc.record({
    rows: fc.array(row, { maxLength: maxRowsPerBatch, size: 'max' }),
    clock: timePlans(CLOCK_WAYS),
  });
  return fc
    .array(batch, { minLength: 1, maxLength: maxBatches, size: 'max' })
    .map((batches) => ({ batches }));
}

/** They shrink to no move. */
function timePlans<Way>(ways: readonly Way[]): fc.Arbitrary<TimePlan<Way>> {
  return fc.record({
    way: fc.nat(9).map((at) => ways[at]!),
    pick: fc.nat(5),
    offset: fc.constantFrom(0, 0, -1, 1),
  });
}

function fieldsFor(
  source: RowSource,
  maxKeys: number,
  { nulls, extremes }: ColumnContext,
): fc.Arbitrary<Drawn<Fields>> {
  const { row, samples, values } = source.given;
  if (samples.length > 0 || values.size > 0) {
    return fc.integer().map((seed) => {
      const dice = Dice.of(seed);
      return source.style(dice)(dice.between(0, maxKeys - 1));
    });
  }
  if (row) return new DrawnArbitrary(row);
  const { type, timeColumn } = source.layout;
  const columns = new StructType(type!.fields.filter(({ name }) => name !== timeColumn));
  return new DrawnArbitrary(arbitraryRow(columns, { nulls, extremes }) as fc.Arbitrary<Fields>);
}
