// Does a call cost what it touches? Each case is timed beside itself with ten times the idle state.
import { showString, StreamTester, transformWithState, TwsTester } from 'tws-tester';
import { timeSteps } from './measure.js';

const SMALL = 10_000;
const FAR = 1e12;

/** Each row is a function that is given the state, the handle and the time. */
function processor(ttl = FAR) {
  let state, handle;
  return {
    init(given) {
      handle = given;
      state = {
        value: handle.getValueState('value', 'n long', { ttl }),
        list: handle.getListState('list', 'long', { ttl }),
        map: handle.getMapState('map', 'long', 'long', { ttl }),
      };
    },
    handleInputRows(_key, rows, timerValues) {
      for (const { act } of rows) act(state, handle, timerValues.getCurrentProcessingTimeInMs());
    },
    handleExpiredTimer: (key) => [{ key }],
  };
}

const unit = (ttl?) => new TwsTester(processor(ttl), { timeMode: 'ProcessingTime' });
const idle = ({ value }, handle) => [value.update({ n: 1 }), handle.registerTimer(FAR)];
const busy = ({ value }, handle, now) => [
  value.update({ n: (value.get()?.n ?? 0) + 1 }),
  handle.registerTimer(now + 1),
];

const stream = () =>
  new StreamTester(transformWithState({ processor, groupBy: 'k', timeMode: 'ProcessingTime' }), {
    partitions: 4,
    keepOutput: false,
  });

const cases = {
  'A small batch, among idle keys, timers and TTL entries'(size) {
    const tester = stream();
    tester.batch(Array.from({ length: size }, (_, k) => ({ k, act: idle })));
    return () => tester.batch([{ k: 0, act: busy }], { processingTime: tester.processingTime + 1 });
  },
  'A call and a timer firing, among idle keys, timers and TTL entries'(size) {
    const tester = unit();
    for (let key = 0; key < size; key++) tester.test(key, [{ act: idle }]);
    return () => [tester.test(0, [{ act: busy }]), tester.advanceProcessingTime(1)];
  },
  'An append and an expiry, on a long list'(size) {
    const tester = unit(size);
    const step = () => [
      tester.test(0, [{ act: ({ list }) => list.appendValue(1) }]),
      tester.advanceProcessingTime(1),
    ];
    for (let element = 0; element < size; element++) step();
    return step;
  },
  'An update, on a large map'(size) {
    const tester = unit();
    tester.updateMapState(
      'map',
      0,
      Array.from({ length: size }, (_, key) => [key, 1]),
    );
    return () => tester.test(0, [{ act: ({ map }) => map.updateValue(7, 2) }]);
  },
  'A new entry and its removal, on a large map'(size) {
    const tester = unit();
    tester.updateMapState(
      'map',
      0,
      Array.from({ length: size }, (_, key) => [key, 1]),
    );
    return () => tester.test(0, [{ act: ({ map }) => [map.updateValue(-1, 2), map.removeKey(-1)] }]);
  },
  'A key that comes and goes, among idle keys'(size) {
    const tester = unit();
    for (let key = 0; key < size; key++) tester.test(key, [{ act: idle }]);
    return () => tester.test(-1, [{ act: ({ value }) => [value.update({ n: 1 }), value.clear()] }]);
  },
};

const rows = Object.entries(cases).map(([name, prepare]) => {
  const [small, large] = timeSteps([prepare(SMALL), prepare(10 * SMALL)], 5000);
  return {
    case: name,
    'µs at 10,000': small.toFixed(2),
    'µs at 100,000': large.toFixed(2),
    ratio: (large / small).toFixed(2),
  };
});
console.log(showString(rows, { truncate: false }));

// Is memory flat over a long stream? Every batch brings new keys, whose state and timers end soon after.
const tester = new StreamTester(
  transformWithState({ processor: () => processor(50), groupBy: 'k', timeMode: 'ProcessingTime' }),
  { keepOutput: false },
);
function heapAfter(batches) {
  for (let time = tester.processingTime + 1; time <= batches; time++) {
    tester.batch(
      Array.from({ length: 5 }, (_, row) => ({ k: `${time}-${row}`, act: busy })),
      { processingTime: time },
    );
  }
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}
const [short, long] = [heapAfter(10_000), heapAfter(100_000)];
console.log(
  `Heap after 100,000 batches ÷ after 10,000: ${(long / short).toFixed(2)} (${(long / 1e6).toFixed(1)} MB)`,
);
