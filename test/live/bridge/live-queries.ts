// The live jobs that are whole queries.
import { readStream } from 'tws-tester';

const SALES = 'k string, n int, ts timestamp';
const sales = readStream(SALES);
const totals = sales.groupBy().agg({ total: 'sum(n)' });

class Sessions {
  init(handle) {
    this.handle = handle;
    this.pages = handle.getValueState('pages', 'int');
  }

  handleInputRows(_user, given) {
    const times = Array.from(given, ({ ts }) => ts.getTime());
    this.pages.update((this.pages.get() ?? 0) + times.length);
    for (const timer of [...this.handle.listTimers()]) this.handle.deleteTimer(timer);
    this.handle.registerTimer(Math.max(...times) + 600_000);
  }

  *handleExpiredTimer(user, _clocks, timer) {
    yield { user, pages: this.pages.get(), end: timer.getExpiryTimeInMs() };
    this.pages.clear();
  }
}

/** Shows a key's rows in the order in which they come. */
const listing = {
  outputStructType: 'k string, seen string',
  processor: () => ({
    init() {},
    handleInputRows: (k, rows) => [{ k, seen: JSON.stringify([...rows]) }],
  }),
};

const callCounts = new Map();
function countCall({ k }) {
  callCounts.set(k, (callCounts.get(k) ?? 0) + 1);
  return callCounts.get(k);
}

function refuseSale(): never {
  throw new RangeError('no such sale');
}

export const queries = {
  hourly_sessions: readStream('value string')
    .map(({ value }) => JSON.parse(value ?? '{}'), 'user string, id long, ts timestamp')
    .filter(({ user }) => user !== 'bot')
    .withWatermark('ts', '10 seconds')
    .dropDuplicatesWithinWatermark(['id'])
    .groupBy('user')
    .transformWithState({
      processor: () => new Sessions(),
      timeMode: 'EventTime',
      outputStructType: 'user string, pages int, end timestamp',
      eventTimeColumnName: 'end',
    })
    .groupBy('user')
    .window('end', '1 hour')
    .agg({ sessions: 'count(*)', pages: 'sum(pages)' }),

  two_sources: readStream(SALES, { name: 'shop' })
    .withWatermark('ts', 0)
    .union(readStream('ts timestamp, n double, k string', { name: 'web' }).withWatermark('ts', '1 minute'))
    .groupBy('k')
    .window('ts', '10 minutes')
    .agg({ total: 'sum(n)' }),

  sliding_updates: sales
    .withWatermark('ts', 0)
    .withColumn('twice', 'int', ({ n }) => n && 2 * n)
    .groupBy('k')
    .window('ts', '10 minutes', { slide: '5 minutes' })
    .agg({ rows: 'count(*)', known: 'count(n)', mean: 'avg(twice)', first: 'min(ts)' })
    .outputMode('Update'),

  filtered_late: sales
    .withWatermark('ts', 0)
    .filter(({ k }) => k !== 'bot')
    .dropDuplicates(),

  mark_lost: sales
    .withWatermark('ts', 0)
    .map((row) => row, SALES)
    .dropDuplicates(),

  dedupe_after_windows: sales
    .withWatermark('ts', 0)
    .groupBy('k')
    .window('ts', '10 minutes')
    .agg({ rows: 'count(*)' })
    .dropDuplicates(['window', 'k']),

  dedupe_after_totals: totals.dropDuplicates().outputMode('Update'),

  dedupe_after_groups: sales
    .groupBy('k')
    .mapGroupsWithState({
      stateStructType: 'int',
      outputStructType: 'total int',
      initialState: [['idle', 7]],
      func(_k, rows, state) {
        state.update((state.getOption() ?? 0) + [...rows].length);
        return { total: state.get() };
      },
    })
    .dropDuplicates()
    .outputMode('Update'),

  two_group_functions: [1, 2].reduce(
    (stream) =>
      stream.groupBy('k').flatMapGroupsWithState({
        stateStructType: 'int',
        outputStructType: 'k string, n int',
        func(k, rows, state) {
          state.update([...rows].reduce((total, { n }) => total + n, state.getOption() ?? 0));
          return [{ k, n: state.get() }];
        },
      }),
    sales,
  ),

  odd_names: readStream('`a.b` string, `t s.x` timestamp')
    .withWatermark('t s.x', 0)
    .withColumn('c`.d', 'int', (row) => row['a.b'].length)
    .dropDuplicates(['a.b', 't s.x'])
    .groupBy('a.b')
    .window('t s.x', '10 minutes')
    .agg({ 'e.f': 'max(c`.d)' }),

  ordered: sales
    .map(({ k, n }) => ({ k, n }), 'k string, n int')
    .dropDuplicates()
    .groupBy('k')
    .transformWithState(listing),

  counted_calls: sales
    .withColumn('calls', 'int', countCall)
    .groupBy()
    .agg({ rows: 'count(*)', least: 'min(calls)', most: 'max(calls)' })
    .outputMode('Complete'),

  throwing_step: sales.withColumn('unused', 'int', refuseSale).select('k'),
};
