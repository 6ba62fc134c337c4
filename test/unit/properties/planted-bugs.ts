// Realistic bugs. `job(true)` has the bug and `job(false)` is its corrected twin.
import * as fc from 'fast-check';
import { applyInPandasWithState, flatMapGroupsWithState, transformWithState } from 'tws-tester';

const payments = { groupBy: 'user', inputStructType: 'user string, amount int' };
const timed = {
  groupBy: 'user',
  inputStructType: 'user string, amount int, ts timestamp',
  watermark: { column: 'ts', delay: '10 seconds' },
};
const sum = (values) => values.reduce((total, value) => total + value, 0);
const amounts = (rows) => Array.from(rows, (row) => row.amount);
const perUser = (rows) =>
  [...new Set(rows.map(({ user }) => user))].map((user) => [user, rows.filter((row) => row.user === user)]);
const GAP = 30_000;

/** `declare` gives the processor its state, and `methods` are its handlers. */
const processorJob = (options, declare, methods) =>
  transformWithState({
    ...options,
    processor: () => ({
      ...methods,
      init(handle) {
        Object.assign(this, { handle }, declare(handle));
      },
    }),
  });

const total = (handle) => ({ total: handle.getValueState('total', 'long') });
const totalsReference = {
  compare: 'lastPerKey',
  reference: (rows) => perUser(rows).map(([user, own]) => ({ user, total: sum(amounts(own)) })),
};

export const plantedBugs = [
  {
    name: 'A field of the processor is used as state',
    check: 'keys-isolated',
    options: { row: fc.record({ amount: fc.constantFrom(1, 50, 900) }) },
    job: (buggy) =>
      processorJob(payments, (handle) => ({ sawSmall: handle.getValueState('sawSmall', 'boolean') }), {
        *handleInputRows(user, rows) {
          for (const { amount } of rows) {
            if (amount > 500 && (buggy ? this.flag : this.sawSmall.get())) yield { user, amount };
            if (buggy) this.flag = amount < 5;
            else this.sawSmall.update(amount < 5);
          }
        },
      }),
  },
  {
    name: 'A cache outside the processor survives a retry',
    check: 'restart-safe',
    job(buggy) {
      const lastBatchSeen = new Map();
      return processorJob(payments, () => ({}), {
        *handleInputRows(user, rows) {
          const info = this.handle.getQueryInfo();
          const stamp = [info, info.getBatchId()];
          const [lastInfo, lastBatch] = lastBatchSeen.get(user) ?? [];
          lastBatchSeen.set(user, stamp);
          if (!buggy || lastInfo !== stamp[0] || lastBatch !== stamp[1])
            yield { user, total: sum(amounts(rows)) };
        },
      });
    },
  },
  {
    name: 'An output id is built from the run id',
    check: 'restart-safe',
    job: (buggy) =>
      processorJob(payments, () => ({}), {
        handleInputRows(user) {
          const info = this.handle.getQueryInfo();
          return [{ id: `${buggy ? info.getRunId() : info.getQueryId()}/${info.getBatchId()}/${user}` }];
        },
      }),
  },
  {
    name: 'A timer is set from the wall clock',
    check: 'deterministic',
    job: (buggy) =>
      processorJob({ ...payments, timeMode: 'ProcessingTime' }, () => ({}), {
        handleInputRows(_user, _rows, timerValues) {
          this.handle.registerTimer((buggy ? Date.now() : timerValues.getCurrentProcessingTimeInMs()) + GAP);
        },
        handleExpiredTimer: (user) => [{ user }],
      }),
  },
  {
    name: 'Rows are numbered by a counter outside the processor',
    check: 'deterministic',
    job(buggy) {
      let counter = 0;
      return processorJob(payments, total, {
        *handleInputRows(user, rows) {
          for (const { amount } of rows) {
            this.total.update((this.total.get() ?? 0) + 1);
            yield { user, amount, number: buggy ? ++counter : this.total.get() };
          }
        },
      });
    },
  },
  {
    name: 'Duplicates are removed only against earlier batches',
    check: 'batching-invariant',
    options: { properties: ['batching-invariant'] },
    job: (buggy) =>
      processorJob(payments, (handle) => ({ seen: handle.getMapState('seen', 'int', 'boolean') }), {
        handleInputRows(user, rows) {
          const fresh = (buggy ? amounts(rows) : [...new Set(amounts(rows))]).filter(
            (amount) => !this.seen.containsKey(amount),
          );
          for (const amount of fresh) this.seen.updateValue(amount, true);
          return fresh.map((amount) => ({ user, amount }));
        },
      }),
  },
  {
    name: 'The last row is taken for the latest',
    check: 'order-invariant',
    options: { properties: ['order-invariant'], compare: 'state' },
    job: (buggy) =>
      processorJob(
        { ...timed, timeMode: 'EventTime' },
        (handle) => ({ latest: handle.getValueState('latest', 'timestamp') }),
        {
          handleInputRows(_user, rows) {
            for (const { ts } of rows) if (buggy || ts > (this.latest.get() ?? 0)) this.latest.update(ts);
          },
        },
      ),
  },
  {
    name: 'The first of listTimers() is taken for the earliest',
    check: 'order-invariant',
    options: { properties: ['order-invariant'] },
    job: (buggy) =>
      processorJob({ ...payments, timeMode: 'ProcessingTime' }, () => ({}), {
        *handleInputRows(user, _rows, timerValues) {
          this.handle.registerTimer(timerValues.getCurrentProcessingTimeInMs() + GAP);
          const timers = [...this.handle.listTimers()];
          yield { user, nextReminder: buggy ? timers[0] : Math.min(...timers) };
        },
      }),
  },
  {
    name: "A tie is broken by the order of a map's entries",
    check: 'order-invariant',
    options: { properties: ['order-invariant'] },
    job: (buggy) =>
      processorJob(payments, (handle) => ({ counts: handle.getMapState('counts', 'int', 'int') }), {
        *handleInputRows(user, rows) {
          for (const { amount } of rows)
            this.counts.updateValue(amount, (this.counts.getValue(amount) ?? 0) + 1);
          const [[favourite]] = [...this.counts.iterator()].sort(
            (a, b) => b[1] - a[1] || (buggy ? 0 : a[0] - b[0]),
          );
          yield { user, favourite };
        },
      }),
  },
  {
    name: 'An end without its start is kept for ever',
    check: 'drains',
    options: { properties: ['drains'] },
    job: (buggy) =>
      processorJob(
        { ...timed, inputStructType: 'user string, isStart boolean, ts timestamp', timeMode: 'EventTime' },
        (handle) => ({ half: handle.getValueState('half', 'boolean') }),
        {
          handleInputRows(_user, rows) {
            for (const { isStart, ts } of rows) {
              if (this.half.get() === !isStart) {
                this.half.clear();
              } else {
                this.half.update(isStart);
                if (isStart || !buggy) this.handle.registerTimer(+ts + 120);
              }
            }
          },
          *handleExpiredTimer(user) {
            if (this.half.get()) yield { user, alert: 'no end' };
            this.half.clear();
          },
        },
      ),
  },
  {
    name: 'A heartbeat timer sets itself again for ever',
    check: 'drains',
    options: { properties: ['drains'] },
    job: (buggy) =>
      processorJob(
        { ...payments, timeMode: 'ProcessingTime' },
        (handle) => ({ alive: handle.getValueState('alive', 'boolean', { ttl: 5 * GAP }) }),
        {
          handleInputRows(_user, _rows, timerValues) {
            this.alive.update(true);
            this.handle.registerTimer(timerValues.getCurrentProcessingTimeInMs() + GAP);
          },
          handleExpiredTimer(_user, _timerValues, info) {
            if (buggy || this.alive.exists()) this.handle.registerTimer(info.getExpiryTimeInMs() + GAP);
          },
        },
      ),
  },
  {
    name: 'A timer reads state whose TTL ends at the same moment',
    check: 'no-errors',
    job: (buggy) =>
      processorJob(
        { ...payments, timeMode: 'ProcessingTime' },
        (handle) => ({ cart: handle.getValueState('cart', 'total long', { ttl: GAP }) }),
        {
          handleInputRows(_user, rows, timerValues) {
            this.cart.update({ total: sum(amounts(rows)) });
            this.handle.registerTimer(timerValues.getCurrentProcessingTimeInMs() + GAP);
          },
          handleExpiredTimer(user) {
            return [{ user, total: buggy ? this.cart.get().total : (this.cart.get()?.total ?? 0) }];
          },
        },
      ),
  },
  {
    name: 'State is changed and not written back',
    check: 'reference',
    options: totalsReference,
    job: (buggy) =>
      processorJob(payments, (handle) => ({ account: handle.getValueState('account', 'total long') }), {
        *handleInputRows(user, rows) {
          const isNew = !this.account.exists();
          const account = this.account.get() ?? { total: 0 };
          account.total += sum(amounts(rows));
          if (isNew || !buggy) this.account.update(account);
          yield { user, ...account };
        },
      }),
  },
  {
    name: 'Rows are read twice',
    check: 'reference',
    options: totalsReference,
    job: (buggy) =>
      processorJob(payments, total, {
        *handleInputRows(user, given) {
          const rows = buggy ? given : [...given];
          if ([...rows].length > 0) this.total.update((this.total.get() ?? 0) + sum(amounts(rows)));
          yield { user, total: this.total.get() };
        },
      }),
  },
  {
    name: "A session's old timer is not deleted",
    check: 'invariant',
    options: {
      invariant: ({ stream, rows }) => rows.every(({ user }) => stream.peekTimers(user).length <= 1),
    },
    job: (buggy) =>
      processorJob({ ...payments, timeMode: 'ProcessingTime' }, () => ({}), {
        handleInputRows(_user, _rows, timerValues) {
          if (!buggy) for (const timer of this.handle.listTimers()) this.handle.deleteTimer(timer);
          this.handle.registerTimer(timerValues.getCurrentProcessingTimeInMs() + GAP);
        },
      }),
  },
  {
    name: 'A group function sets a timeout from a row behind the watermark',
    check: 'no-errors',
    job: (buggy) =>
      flatMapGroupsWithState({
        ...timed,
        stateStructType: 'long',
        timeoutConf: 'EventTimeTimeout',
        func(_user, rows, state) {
          if (state.hasTimedOut) return state.remove();
          const deadline = Math.max(...Array.from(rows, ({ ts }) => +ts)) + 1000;
          state.setTimeoutTimestamp(buggy ? deadline : Math.max(deadline, state.getCurrentWatermarkMs()));
        },
      }),
  },
  {
    name: 'A group function sets its timeout only on the first call',
    check: 'drains',
    options: { properties: ['drains'] },
    job: (buggy) =>
      flatMapGroupsWithState({
        ...payments,
        stateStructType: 'long',
        timeoutConf: 'ProcessingTimeTimeout',
        func(_user, rows, state) {
          if (state.hasTimedOut) return state.remove();
          if (!buggy || !state.exists) state.setTimeoutDuration(GAP);
          state.update((state.getOption() ?? 0) + sum(amounts(rows)));
        },
      }),
  },
  {
    name: 'A group function reads only its first frame',
    check: 'keys-isolated',
    // With other keys' rows before it, even a key of two rows is cut in two.
    options: { maxRowsPerBatch: 4, properties: ['keys-isolated'] },
    job: (buggy) =>
      applyInPandasWithState({
        ...payments,
        stateStructType: 'long',
        outputStructType: 'user string, total long',
        maxRecordsPerBatch: 3,
        *func(user, frames, state) {
          const read = [...frames].slice(0, buggy ? 1 : undefined);
          state.update((state.getOption() ?? 0) + sum(read.flatMap((frame) => frame.amount)));
          yield { user: [user], total: [state.get()] };
        },
      }),
  },
];
