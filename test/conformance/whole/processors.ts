// The processors and the group function of whole queries. Their twins are in oracle/whole_processors.py.
import { StatefulProcessor, toFrame, toRows } from 'tws-tester';
import type { Logic, Processor } from './scenario.js';

const timesOf = (rows, column: string): number[] =>
  rows.flatMap((row) => (row[column] === null ? [] : [row[column].getTime()])).sort((a, b) => a - b);

const firstOf = (key) => [key].flat()[0];

abstract class Base extends StatefulProcessor {
  constructor(protected readonly spec: Processor) {
    super();
  }

  protected row(key, kind: string, n: number, clocks, time: number | undefined) {
    const at = time === undefined ? null : new Date(time + (this.spec.shift ?? 0));
    return { k: firstOf(key), kind, n, mark: clocks.getCurrentWatermarkInMs(), at };
  }
}

class Count extends Base {
  private total;

  init(handle) {
    this.total = handle.getValueState('total', 'long', { ttl: this.spec.ttl });
  }

  *handleInputRows(key, given, clocks) {
    const rows = [...given];
    const total = (this.total.get() ?? 0) + rows.length;
    this.total.update(total);
    yield this.row(key, 'rows', total, clocks, timesOf(rows, this.spec.time).at(-1));
  }
}

class Session extends Base {
  private timers;
  private times;

  init(handle) {
    this.timers = handle;
    this.times = handle.getListState('times', 'long');
  }

  handleInputRows(_key, rows, clocks) {
    const times = timesOf([...rows], this.spec.time);
    if (times.length === 0) return;
    this.times.appendList(times);
    for (const timer of [...this.timers.listTimers()]) this.timers.deleteTimer(timer);
    const start = this.spec.timeMode === 'EventTime' ? times.at(-1) : clocks.getCurrentProcessingTimeInMs();
    this.timers.registerTimer(Math.max(start, 0) + this.spec.gap);
  }

  *handleExpiredTimer(key, clocks, timer) {
    const count = [...this.times.get()].length;
    this.times.clear();
    yield this.row(key, 'timer', count, clocks, timer.getExpiryTimeInMs());
  }
}

class Buckets extends Base {
  private timers;
  private counts;

  init(handle) {
    this.timers = handle;
    this.counts = handle.getMapState('counts', 'key long', 'long');
  }

  *handleInputRows(key, given, clocks) {
    const rows = [...given];
    const times = timesOf(rows, this.spec.time);
    const ends = times.map((time) => (Math.floor(Math.max(time, 0) / this.spec.gap) + 1) * this.spec.gap);
    for (const end of new Set(ends)) {
      const added = ends.filter((each) => each === end).length;
      this.counts.updateValue({ key: end }, (this.counts.getValue({ key: end }) ?? 0) + added);
      this.timers.registerTimer(end);
    }
    yield this.row(key, 'rows', rows.length, clocks, times[0]);
  }

  *handleExpiredTimer(key, clocks, timer) {
    const end = timer.getExpiryTimeInMs();
    const count = this.counts.getValue({ key: end }) ?? 0;
    this.counts.removeKey({ key: end });
    yield this.row(key, 'timer', count, clocks, end);
  }
}

export const PROCESSORS = { count: Count, session: Session, buckets: Buckets };

/** A function that makes one row of a key's rows, in the shape that each method takes. */
export const GROUP_FUNCTIONS = {
  applyInPandasWithState: (func) => (key, frames, state) => [
    toFrame([
      func(
        key,
        [...frames].flatMap((frame) => toRows(frame)),
        state,
      ),
    ]),
  ],
  flatMapGroupsWithState: (func) => (key, rows, state) => [func(key, [...rows], state)],
  mapGroupsWithState: (func) => (key, rows, state) => func(key, [...rows], state),
};

export function groupFunction({ time, timeMode, gap }: Logic) {
  return (key, rows, state) => {
    let newest = timesOf(rows, time).at(-1);
    const total = (state.getOption() ?? 0) + rows.length;
    const mark = timeMode === 'EventTime' ? state.getCurrentWatermarkMs() : -1;
    if (state.hasTimedOut) {
      state.remove();
      newest = timeMode === 'EventTime' ? mark : state.getCurrentProcessingTimeMs();
    } else {
      state.update(total);
      if (timeMode === 'EventTime') state.setTimeoutTimestamp(Math.max(newest ?? 0, mark) + gap);
      if (timeMode === 'ProcessingTime') state.setTimeoutDuration(gap);
    }
    const [kind, at] = [state.hasTimedOut ? 'timer' : 'rows', newest === undefined ? null : new Date(newest)];
    return { k: firstOf(key), kind, n: total, mark, at };
  };
}
