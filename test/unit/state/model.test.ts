// Random calls, some of which fail, against a model that copies everything and scans everything.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TwsError, TwsTester } from 'tws-tester';

const KEYS = ['a', 'b', 'c'];
const TTLS = { short: 4, forever: 0 };
const FAILURE = new Error('planted');

class Model {
  data = { now: 0, items: [], timers: [] };

  constructor(readonly onTimer) {}

  atomically(work) {
    const before = structuredClone(this.data);
    try {
      return work();
    } catch {
      this.data = before;
      return 'failed';
    }
  }

  live(name, key) {
    return this.data.items.filter(
      (item) => item.name === name && item.key === key && item.expiry > this.data.now,
    );
  }

  timersOf(key) {
    return this.data.timers
      .filter((timer) => timer.key === key)
      .map(({ time }) => time)
      .sort((a, b) => a - b);
  }

  apply(key, { op, ttl, x, y }) {
    const { data } = this;
    const name = `${op.split('.')[0]}-${ttl}`;
    const live = this.live(name, key);
    const entries = live.map(({ entry, value }) => [entry, value]).sort((a, b) => a[0] - b[0]);
    const remove = (entry) => {
      data.items = data.items.filter(
        (item) => item.name !== name || item.key !== key || (entry !== undefined && item.entry !== entry),
      );
    };
    const add = (value, entry) =>
      void data.items.push({ name, key, entry, value, expiry: TTLS[ttl] ? data.now + TTLS[ttl] : Infinity });
    const time = data.now + x - 1;
    const dropTimer = () =>
      void (data.timers = data.timers.filter((timer) => timer.key !== key || timer.time !== time));
    const actions = {
      exists: () => live.length > 0,
      clear: () => remove(),
      'value.get': () => live[0]?.value,
      'value.update': () => (remove(), add(x)),
      'list.get': () => live.map(({ value }) => value),
      'list.put': () => (remove(), add(x), add(y)),
      'list.appendValue': () => add(x),
      'list.appendList': () => (add(x), add(y)),
      'map.getValue': () => live.find(({ entry }) => entry === x)?.value,
      'map.containsKey': () => live.some(({ entry }) => entry === x),
      'map.updateValue': () => (remove(x), add(y, x)),
      'map.removeKey': () => remove(x),
      'map.iterator': () => entries,
      'timer.registerTimer': () => (dropTimer(), void data.timers.push({ key, time })),
      'timer.deleteTimer': dropTimer,
      'timer.listTimers': () => this.timersOf(key),
    };
    if (op.startsWith('fail')) throw FAILURE;
    return (actions[op] ?? actions[op.split('.')[1]])();
  }

  test(key, script) {
    return this.atomically(() => script.map((step) => this.apply(key, step)));
  }

  advance(ms) {
    return this.atomically(() => {
      this.data.now += ms;
      const due = this.data.timers.filter(({ time }) => time <= this.data.now);
      return due
        .sort((a, b) => a.time - b.time || a.key.localeCompare(b.key))
        .flatMap(({ key, time }) => {
          const results = this.onTimer[key].map((step) => this.apply(key, step));
          this.data.timers = this.data.timers.filter((timer) => timer.key !== key || timer.time !== time);
          return [[key, time], ...results];
        });
    });
  }
}

function scripted(onTimer) {
  const variables = {};
  let handle;
  function apply({ op, ttl, x, y }, timerValues) {
    if (op === 'fail.theirs') throw FAILURE;
    if (op === 'fail.ours') variables[`list-${ttl}`].appendList([x, 'not a number']);
    const [kind, method] = op.split('.');
    const result =
      kind === 'timer'
        ? handle[method](timerValues.getCurrentProcessingTimeInMs() + x - 1)
        : variables[`${kind}-${ttl}`][method](['put', 'appendList'].includes(method) ? [x, y] : x, y);
    return typeof result === 'object' ? [...result] : result;
  }
  return {
    init(given) {
      handle = given;
      for (const [label, ttl] of Object.entries(TTLS)) {
        variables[`value-${label}`] = handle.getValueState(`value-${label}`, 'int', { ttl });
        variables[`list-${label}`] = handle.getListState(`list-${label}`, 'int', { ttl });
        variables[`map-${label}`] = handle.getMapState(`map-${label}`, 'int', 'int', { ttl });
      }
    },
    *handleInputRows(_key, script, timerValues) {
      for (const step of script) yield apply(step, timerValues);
    },
    *handleExpiredTimer(key, timerValues, info) {
      yield [key, info.getExpiryTimeInMs()];
      for (const step of onTimer[key]) yield apply(step, timerValues);
    },
  };
}

const OPS =
  `value.exists value.get value.update value.clear list.exists list.get list.put list.appendValue list.appendValue
  list.appendList list.clear map.exists map.getValue map.containsKey map.updateValue map.updateValue map.removeKey map.iterator
  map.clear timer.registerTimer timer.registerTimer timer.registerTimer timer.deleteTimer timer.listTimers fail.ours fail.theirs`.split(
    /\s+/,
  );

const step = fc.record({
  op: fc.constantFrom(...OPS),
  ttl: fc.constantFrom(...Object.keys(TTLS)),
  x: fc.nat(5),
  y: fc.nat(99),
});
const script = fc.array(step, { maxLength: 6 });
const call = fc.oneof(
  { weight: 2, arbitrary: fc.record({ key: fc.constantFrom(...KEYS), script }) },
  { weight: 1, arbitrary: fc.record({ advance: fc.nat(3) }) },
);

function outcome(action) {
  try {
    return action();
  } catch (error) {
    if (
      error === FAILURE ||
      (error instanceof TwsError && error.condition === 'FIELD_DATA_TYPE_UNACCEPTABLE')
    )
      return 'failed';
    throw error;
  }
}

test('TwsTester agrees with a naive model after every call', () => {
  const seen = { failedMoves: 0, failedCalls: 0, firings: 0 };
  const onTimers = fc.record({ a: script, b: script, c: script });
  const property = fc.property(onTimers, fc.array(call, { maxLength: 60, size: 'max' }), (onTimer, calls) => {
    const model = new Model(onTimer);
    const tester = new TwsTester(scripted(onTimer), { timeMode: 'ProcessingTime' });
    for (const { key, script, advance } of calls) {
      const expected = key ? model.test(key, script) : model.advance(advance);
      expect(outcome(() => (key ? tester.test(key, script) : tester.advanceProcessingTime(advance)))).toEqual(
        expected,
      );
      if (expected === 'failed') seen[key ? 'failedCalls' : 'failedMoves']++;
      else if (!key && expected.length > 0) seen.firings++;

      const each = (read) => KEYS.flatMap((key) => Object.keys(TTLS).map((ttl) => read(key, ttl)));
      expect([
        tester.processingTime,
        KEYS.map((key) => tester.peekTimers(key)),
        each((key, ttl) => [
          tester.peekValueState(`value-${ttl}`, key),
          tester.peekListState(`list-${ttl}`, key),
          [...tester.peekMapState(`map-${ttl}`, key)],
        ]),
      ]).toEqual([
        model.data.now,
        KEYS.map((key) => model.timersOf(key)),
        each((key, ttl) =>
          ['value.get', 'list.get', 'map.iterator'].map((op) => model.apply(key, { op, ttl })),
        ),
      ]);
    }
  });
  fc.assert(property, { seed: 20260101, numRuns: 400 });
  for (const count of Object.values(seen)) expect(count).toBeGreaterThan(100);
});
