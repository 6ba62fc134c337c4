import { op, table } from 'arquero';
import { applyInPandasWithState } from 'tws-tester';

/** The running mean and peak of each sensor, until it has been silent for a minute. Arquero does the sums. */
export const sensorSummary = applyInPandasWithState({
  groupBy: 'sensor',
  inputStructType: 'sensor string not null, celsius double',
  stateStructType: 'count long not null, sum double not null, peak double not null',
  outputStructType: 'sensor string, mean double, peak double, silent boolean',
  outputMode: 'Update',
  timeoutConf: 'ProcessingTimeTimeout',

  *func(sensor: string, frames, state) {
    let { count, sum, peak } = state.getOption() ?? { count: 0, sum: 0, peak: -Infinity };
    // A key's rows may come in several frames, so the totals are carried from one to the next.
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
    if (count === 0) return;

    if (state.hasTimedOut) {
      state.remove();
    } else {
      state.update({ count, sum, peak });
      // Each call starts without a timeout, so it is set every time.
      state.setTimeoutDuration('1 minute');
    }
    yield { sensor: [sensor], mean: [sum / count], peak: [peak], silent: [state.hasTimedOut] };
  },
});
