import { Duration } from 'luxon';
import { expect, test } from 'vitest';
import { expectError, harness } from '../../support/harness.js';

const start = (options = {}, ttl = 10) =>
  harness(
    (handle) => ({
      value: handle.getValueState('value', 'int', { ttl }),
      list: handle.getListState('list', 'int', { ttl }),
      map: handle.getMapState('map', 'int', 'int', { ttl }),
    }),
    { timeMode: 'ProcessingTime', ...options },
  );

test.each([2000, '2 seconds', Duration.fromObject({ seconds: 2 })])(
  'a value ends at its expiry, with a ttl of %s',
  (ttl) => {
    const { tester } = start({}, ttl);
    tester.updateValueState('value', 'a', 1);
    tester.setProcessingTime(1999);
    expect(tester.peekValueState('value', 'a')).toBe(1);
    tester.setProcessingTime(2000);
    expect(tester.peekValueState('value', 'a')).toBeUndefined();
  },
);

test('a write restarts the ttl and a read does not', () => {
  const { tester, run } = start();
  for (const key of ['read', 'written']) tester.updateValueState('value', key, 1);
  tester.setProcessingTime(5);
  run('read', ({ value }) => value.get());
  run('written', ({ value }) => value.update(1));
  tester.setProcessingTime(10);
  expect(['read', 'written'].map((key) => tester.peekValueState('value', key))).toEqual([undefined, 1]);
});

test('list elements and map entries expire one by one, and put restamps a list', () => {
  const { tester, run } = start();
  run('a', ({ list, map }) => [list.appendValue(1), map.updateValue(1, 1)]);
  run('b', ({ list }) => list.appendValue(1));
  tester.setProcessingTime(5);
  run('a', ({ list, map }) => [list.appendValue(2), map.updateValue(2, 2)]);
  run('b', ({ list }) => list.put(list.get()));
  tester.setProcessingTime(10);
  expect(tester.peekListState('list', 'a')).toEqual([2]);
  expect(tester.peekListState('list', 'b')).toEqual([1]);
  expect(tester.peekMapState('map', 'a')).toEqual(new Map([[2, 2]]));
});

test('a map entry that is removed and added again lives its full ttl', () => {
  const { tester, run } = start();
  run('a', ({ map }) => map.updateValue(1, 1));
  tester.setProcessingTime(5);
  run('a', ({ map }) => [map.removeKey(1), map.updateValue(1, 2)]);
  tester.setProcessingTime(14);
  expect(tester.peekMapState('map', 'a')).toEqual(new Map([[1, 2]]));
});

test('a timer at now + ttl finds the state gone', () => {
  const onTimer = ({ state: { value, list, map } }) => [
    [value.exists(), list.exists(), map.exists(), map.containsKey(1)],
    [value.get(), map.getValue(1), ...list.get(), ...map.keys()],
  ];
  const { tester, run } = start({ onTimer });
  run('a', ({ value, list, map }, handle) => [
    value.update(1),
    list.put([1]),
    map.updateValue(1, 1),
    handle.registerTimer(10),
  ]);
  expect(tester.setProcessingTime(10)).toEqual([
    [false, false, false, false],
    [undefined, undefined],
  ]);
});

test.each(['None', 'EventTime'])(
  'in mode %s only a ttl of 0 is legal, and the mode is checked before the sign',
  (timeMode) => {
    for (const ttl of [10, -1]) {
      expectError(
        () => start({ timeMode }, ttl),
        'STATEFUL_PROCESSOR_INCORRECT_TIME_MODE_TO_ASSIGN_TTL',
        timeMode,
      );
    }
    expect(start({ timeMode }, 0).tester.peekListState('list', 'a')).toEqual([]);
  },
);

test.each([-1, '-1 second', null])('a ttl of %s is refused', (ttl) => {
  expectError(() => start({}, ttl), 'STATEFUL_PROCESSOR_TTL_DURATION_MUST_BE_POSITIVE');
});
