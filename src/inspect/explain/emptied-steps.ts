import { counted, firstFew } from '../../schema/show/phrases.js';
import type { InspectedQuery } from '../inspected.js';
import { andMore } from './recent-events.js';

/** A parser or a filter that lets nothing through leaves no other trace. */
export function emptiedSteps({ state }: InspectedQuery): string[] {
  return firstFew(
    state.history.recent.flatMap(({ id, summary }) =>
      summary?.emptiedStep ? { id, ...summary.emptiedStep } : [],
    ),
    ({ id, method, rowCount }) =>
      `In batch ${id}, ${method}() was given ${counted(rowCount, 'row')}, and gave none.`,
    andMore,
  );
}
