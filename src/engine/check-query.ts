import type { OutputMode } from '../job/modes.js';
import { TwsError } from '../support/tws-error.js';
import type { PlacedOperator } from './stages.js';

/** The refusals that concern a query as a whole. Each operator has its own besides. */
export function checkQuery(outputMode: OutputMode, placed: readonly PlacedOperator[]): void {
  const all = placed.map(({ operator }) => operator);
  if (outputMode === 'Complete' && !all.some(({ aggregates }) => aggregates)) {
    throw new TwsError(
      'STREAMING_OUTPUT_MODE.UNSUPPORTED_OPERATION',
      "outputMode 'Complete' emits the whole result of an aggregation, but the query has none. Use 'Append' or 'Update', or add agg().",
    );
  }
  for (const { operator, earlier } of placed) operator.check(all, earlier);
  for (const { operator, earlier } of placed) {
    const culprit =
      operator.reliesOnWatermark && earlier.find(({ emitsLateRows }) => emitsLateRows !== undefined);
    if (!culprit) continue;
    throw new TwsError(
      'UNSUPPORTED_OPERATION',
      `Spark refuses ${operator.node.method}() after ${culprit.node.method}(), whose rows it could lose as late: ${culprit.emitsLateRows}, or make them two queries.`,
    );
  }
}
