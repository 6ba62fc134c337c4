// One job of each kind whose state a checkpoint holds. They use only what the release had.
import {
  applyInPandasWithState,
  flatMapGroupsWithState,
  toRows,
  transformWithState,
  withBigInt,
} from 'tws-tester';

const inputStructType = 'k string, n int, ts timestamp';
const watermark = { column: 'ts', delay: '1 second' };
const sum = (rows) => [...rows].reduce((total, { n }) => total + n, 0);

/** Keeps each kind of state, and emits all that it holds. */
const everyKind = (options, totalType = 'total int') => ({
  init(handle) {
    this.value = handle.getValueState('value', totalType, options);
    this.list = handle.getListState('list', 'n int, ts timestamp', options);
    this.map = handle.getMapState('map', 'string', 'long', options);
  },
  *handleInputRows(key, rows) {
    for (const { n, ts } of rows) {
      this.value.update({ total: (this.value.get()?.total ?? 0) + n });
      this.list.appendValue({ n, ts });
      this.map.updateValue(`rest ${n % 3}`, n);
    }
    yield { key, value: this.value.get(), list: [...this.list.get()], map: new Map(this.map.iterator()) };
  },
  handleInitialState(_key, total) {
    this.value.update({ total });
  },
});

const timers = (expiryOf) => ({
  init(handle) {
    this.handle = handle;
    this.value = handle.getValueState('value', 'long');
  },
  handleInputRows(_key, rows, clocks) {
    for (const row of rows) {
      this.value.update((this.value.get() ?? 0) + row.n);
      this.handle.registerTimer(expiryOf(row, clocks));
    }
  },
  *handleExpiredTimer(key, _clocks, info) {
    yield { key, at: info.getExpiryTimeInMs(), total: this.value.get() };
  },
});

const AWKWARD = {
  big: 2n ** 63n - 1n,
  doubles: [NaN, -0, Infinity, 0.1],
  money: '-12345678901234567890.12',
  bytes: Uint8Array.of(0, 255),
  day: '1969-12-31',
  nested: new Map([['é\n', { flag: true, nothing: null }]]),
};
const awkwardValues = () => ({
  init(handle) {
    const type = `big long, doubles array<double>, money decimal(22,2), bytes binary, day date,
      nested map<string, struct<flag: boolean, nothing: string>>`;
    this.value = handle.getValueState('value', withBigInt(type));
  },
  *handleInputRows(key) {
    yield { key, before: this.value.get() };
    this.value.update(AWKWARD);
  },
});

const frames = () => ({
  usesFrames: true,
  init(handle) {
    this.value = handle.getValueState('value', 'long');
  },
  *handleInputRows(key, parts) {
    this.value.update((this.value.get() ?? 0) + sum([...parts].flatMap((part) => toRows(part))));
    yield { key: [key], total: [this.value.get()] };
  },
});

function addUp(rows, state, setTimeout) {
  const total = (state.getOption() ?? 0) + sum(rows);
  if (state.hasTimedOut) state.remove();
  else {
    state.update(total);
    setTimeout();
  }
  return total;
}

const processorJob = (processor, options) =>
  transformWithState({ processor, groupBy: 'k', inputStructType, ...options });
const groups = { groupBy: 'k', inputStructType, stateStructType: 'long' };
const ALL = ['value', 'list', 'map'];

/** `next` is the job after the restart, where that is another. */
export const JOBS = {
  'each kind of state': { job: processorJob(everyKind), variables: ALL, options: { partitions: 3 } },
  'initial state': {
    job: processorJob(everyKind, {
      initialState: [
        ['a', 100],
        ['idle', 5],
      ],
    }),
    variables: ALL,
  },
  'no input schema': {
    job: processorJob(everyKind, { inputStructType: undefined, groupBy: ['k', 'n'] }),
    variables: ALL,
  },
  TTL: { job: processorJob(() => everyKind({ ttl: 3500 }), { timeMode: 'ProcessingTime' }), variables: ALL },
  'avro, with a change of schema': {
    job: processorJob(everyKind),
    next: processorJob(() => everyKind(undefined, 'added string, total long')),
    variables: ALL,
    options: { stateEncoding: 'avro' },
  },
  'processing-time timers': {
    job: processorJob(() => timers((_row, clocks) => clocks.getCurrentProcessingTimeInMs() + 2500), {
      timeMode: 'ProcessingTime',
    }),
    variables: ['value'],
    hasTimers: true,
  },
  'event-time timers': {
    job: processorJob(() => timers(({ ts }) => ts.getTime() + 1500), { timeMode: 'EventTime', watermark }),
    variables: ['value'],
    hasTimers: true,
  },
  'awkward values, and a time in the key': {
    job: processorJob(awkwardValues, { groupBy: ['k', 'ts'] }),
    variables: ['value'],
  },
  'a frame processor': {
    job: processorJob(frames, { outputStructType: 'key string, total long' }),
    variables: ['value'],
  },
  flatMapGroupsWithState: {
    job: flatMapGroupsWithState({
      ...groups,
      timeoutConf: 'EventTimeTimeout',
      watermark,
      func: (key, rows, state) => [
        {
          key,
          timedOut: state.hasTimedOut,
          total: addUp(rows, state, () => state.setTimeoutTimestamp(state.getCurrentWatermarkMs() + 4000)),
        },
      ],
    }),
    variables: ['state'],
  },
  applyInPandasWithState: {
    job: applyInPandasWithState({
      ...groups,
      timeoutConf: 'ProcessingTimeTimeout',
      outputStructType: 'key string, timedOut boolean, total long',
      *func(key, parts, state) {
        const total = addUp(
          [...parts].flatMap((part) => toRows(part)),
          state,
          () => state.setTimeoutDuration(2500),
        );
        yield { key: [key], timedOut: [state.hasTimedOut], total: [total] };
      },
    }),
    variables: ['state'],
  },
};
