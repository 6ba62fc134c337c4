import { op, table } from 'arquero';
import { applyInPandasWithState } from 'tws-tester';
import type { Frame, GroupState } from 'tws-tester';

export type Reading = { sensor: string; celsius: number | null };
export type Totals = { count: number; sum: number; peak: number };

/** A sensor's mean and peak so far, and a last report once it has been silent for a minute. */
export function* summarize(sensor: string, frames: Iterable<Frame<Reading>>, state: GroupState<Totals>) {
  // A sum and a count can be carried from frame to frame; a mean cannot.
  let { count, sum, peak } = state.getOption() ?? { count: 0, sum: 0, peak: -Infinity };
  for (const frame of frames) {
    // op objects, not function expressions: Arquero parses those, and coverage tools rewrite them.
    const totals = table(frame).rollup({
      count: op.valid('celsius'),
      sum: op.sum('celsius'),
      peak: op.max('celsius'),
    });
    count += totals.get('count', 0) ?? 0;
    sum += totals.get('sum', 0) ?? 0;
    peak = Math.max(peak, totals.get('peak', 0) ?? peak);
  }

  if (state.hasTimedOut) {
    // A timeout leaves the value in place.
    state.remove();
  } else {
    state.update({ count, sum, peak });
    // Each call starts without a timeout, so it is set every time.
    state.setTimeoutDuration('1 minute');
  }
  const [mean, highest] = count > 0 ? [sum / count, peak] : [null, null];
  yield { sensor: [sensor], mean: [mean], peak: [highest], silent: [state.hasTimedOut] };
}

export const query = {
  groupBy: 'sensor',
  timeoutConf: 'ProcessingTimeTimeout',
  inputStructType: 'sensor string not null, celsius double',
  stateStructType: 'count long, sum double, peak double',
  outputStructType: 'sensor string, mean double, peak double, silent boolean',
  outputMode: 'Update',
} as const;

export default applyInPandasWithState({ ...query, func: summarize });
