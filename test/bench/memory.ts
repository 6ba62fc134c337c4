// What does a key cost, and does a long stream grow? Needs --expose-gc.
import assert from 'node:assert/strict';
import { StreamTester, transformWithState, TwsTester } from 'tws-tester';
import { report } from './measure.js';
import { Totals } from './processors.js';

const KEYS = 1_000_000;
const keyOf = (index) => `key-${index}`;

function heapUsed() {
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

class Count {
  init(handle) {
    this.count = handle.getValueState('count', 'long');
  }

  handleInputRows() {
    this.count.update((this.count.get() ?? 0) + 1);
  }
}

function inUnitTester(processor) {
  const tester = new TwsTester(processor);
  for (let index = 0; index < KEYS; index++) tester.test(keyOf(index), [{ amount: 5.5 }]);
  return tester;
}

function inBatches(size) {
  const stream = new StreamTester(transformWithState({ processor: () => new Count(), groupBy: 'k' }));
  for (let first = 0; first < KEYS; first += size)
    stream.batch(Array.from({ length: size }, (_, index) => ({ k: keyOf(first + index) })));
  return stream;
}

function bytesAKey(name, variable, fill) {
  const before = heapUsed();
  const tester = fill();
  const bytes = (heapUsed() - before) / KEYS;
  assert.notEqual(tester.peekValueState(variable, keyOf(KEYS - 1)), undefined);
  report(`Bytes a key, at a million keys: ${name}`, bytes, 'with the text of the key');
}

bytesAKey('a long', 'count', () => inUnitTester(new Count()));
bytesAKey('a struct of two numbers', 'totals', () => inUnitTester(new Totals()));
bytesAKey('a long, in batches of 1,000', 'count', () => inBatches(1000));
bytesAKey('a long, in one batch that the history still holds', 'count', () => inBatches(KEYS));

// Every batch brings new keys, whose state and timers end soon after.
const passing = () => ({
  init(handle) {
    this.handle = handle;
    this.seen = handle.getValueState('seen', 'n long', { ttl: 50 });
  },
  handleInputRows(_key, _rows, timerValues) {
    this.seen.update({ n: 1 });
    this.handle.registerTimer(timerValues.getCurrentProcessingTimeInMs() + 1);
  },
  handleExpiredTimer: (key) => [{ key }],
});
const stream = new StreamTester(
  transformWithState({ processor: passing, groupBy: 'k', timeMode: 'ProcessingTime' }),
  { keepOutput: false },
);
function heapAfter(batches) {
  for (let time = stream.processingTime + 1; time <= batches; time++) {
    const rows = Array.from({ length: 5 }, (_, row) => ({ k: `${time}-${row}` }));
    stream.batch(rows, { processingTime: time });
  }
  return heapUsed();
}
const [short, long] = [heapAfter(10_000), heapAfter(100_000)];
report('The heap after 100,000 batches ÷ after 10,000', long / short, `${(long / 1e6).toFixed(1)} MB`);
