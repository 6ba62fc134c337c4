// Does a call cost what it touches? Each case is timed beside itself with ten times the idle state.
import { StreamTester, transformWithState, TwsTester } from 'tws-tester';
import { report, timeSteps } from './measure.js';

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
  'An update and the first key, on a large map'(size) {
    const tester = unit();
    const act = ({ map }) => [map.updateValue(next++ % size, 1), map.keys().next()];
    let next = 0;
    for (let entry = 0; entry < size; entry++) tester.test(0, [{ act }]);
    return () => tester.test(0, [{ act }]);
  },
  'A timer that is set and the first one, among many of one key'(size) {
    const tester = unit();
    const act = (_, handle) => [handle.registerTimer(FAR + (next++ % size)), handle.listTimers().next()];
    let next = 0;
    for (let timer = 0; timer < size; timer++) tester.test(0, [{ act }]);
    return () => tester.test(0, [{ act }]);
  },
  'A key that comes and goes, among idle keys'(size) {
    const tester = unit();
    for (let key = 0; key < size; key++) tester.test(key, [{ act: idle }]);
    return () => tester.test(-1, [{ act: ({ value }) => [value.update({ n: 1 }), value.clear()] }]);
  },
};

for (const [name, prepare] of Object.entries(cases)) {
  const [small, large] = timeSteps([prepare(SMALL), prepare(10 * SMALL)], 10_000);
  report(`${name}: 100,000 ÷ 10,000`, large / small, `${large.toFixed(2)} µs ÷ ${small.toFixed(2)} µs`);
}
