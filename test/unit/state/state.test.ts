import { describe, expect, test } from 'vitest';
import { expectError, harness } from '../../support/harness.js';

const NULL_VALUE = 'ILLEGAL_STATE_STORE_VALUE.NULL_VALUE';

const start = () =>
  harness((handle) => ({
    value: handle.getValueState('value', 'n long, tags array<string>'),
    flag: handle.getValueState('flag', 'boolean'),
    list: handle.getListState('list', 'int'),
    map: handle.getMapState('map', 'int', 'n long'),
  }));

describe('value state', () => {
  test('is absent, then held for one key, then cleared', () => {
    const { run } = start();
    const read = ({ value }) => [value.exists(), value.get()];
    expect(run('a', read)).toStrictEqual([false, undefined]);
    run('a', ({ value }) => value.update({ n: 1 }));
    expect(run('a', read)).toStrictEqual([true, { n: 1, tags: null }]);
    expect(run('b', read)).toStrictEqual([false, undefined]);
    run('a', ({ value }) => value.clear());
    expect(run('a', read)).toStrictEqual([false, undefined]);
  });

  test('holds a falsy value', () => {
    const { run } = start();
    run('a', ({ flag }) => flag.update(false));
    expect(run('a', ({ flag }) => [flag.exists(), flag.get()])).toEqual([true, false]);
  });

  test('is not changed through what was written, read or peeked', () => {
    const { tester, run } = start();
    const written = { n: 1, tags: ['x'] };
    run('a', ({ value }) => value.update(written));
    written.tags.push('written');
    run('a', ({ value }) => value.get().tags.push('read'));
    tester.peekValueState('value', 'a').tags.push('peeked');
    expect(tester.peekValueState('value', 'a')).toEqual({ n: 1, tags: ['x'] });
  });

  test('a refusal gives the operation, variable, key, path, value and remedy', () => {
    expectError(
      () => start().run('a', ({ value }) => value.update({ tags: ['x', () => {}] })),
      'FIELD_DATA_TYPE_UNACCEPTABLE_WITH_NAME',
      "update() on state 'value' for key 'a': field tags[1] of the value is a function, which does not fit string. Give a string.",
    );
  });
});

describe('list state', () => {
  test('keeps the order of appending, and put replaces it', () => {
    const { tester, run } = start();
    run('a', ({ list }) => [list.appendValue(3), list.appendList(new Set([1, 2]))]);
    expect(tester.peekListState('list', 'a')).toEqual([3, 1, 2]);
    run('a', ({ list }) => list.put([0]));
    expect(run('a', ({ list }) => [list.exists(), ...list.get()])).toEqual([true, 0]);
    run('a', ({ list }) => list.clear());
    expect(run('a', ({ list }) => [list.exists(), ...list.get()])).toEqual([false]);
  });

  test('can be changed while it is read', () => {
    const { tester, run } = start();
    tester.updateListState('list', 'a', [1, 2]);
    run('a', ({ list }) => {
      for (const element of list.get()) list.appendValue(element * 10);
      list.appendList(list.get());
    });
    expect(tester.peekListState('list', 'a')).toEqual([1, 2, 10, 20, 1, 2, 10, 20]);
  });

  test.each(['put', 'appendList'])('%s refuses an empty list, and writes none of a bad one', (method) => {
    const { tester, run } = start();
    tester.updateListState('list', 'a', [1]);
    run('a', ({ list }) => {
      expectError(() => list[method]([]), 'ILLEGAL_STATE_STORE_VALUE.EMPTY_LIST_VALUE', 'clear()');
      expectError(() => list[method]([2, null]), NULL_VALUE, 'element 1');
      expectError(() => list[method]('23'), 'INVALID_ARGUMENT', "'23'");
    });
    expect(tester.peekListState('list', 'a')).toEqual([1]);
  });
});

describe('map state', () => {
  test('is walked in ascending order, as it was when the walk began', () => {
    const { tester, run } = start();
    tester.updateMapState(
      'map',
      'a',
      [2, 256, -1, 10].map((key) => [key, { n: key }]),
    );
    run('a', ({ map }) => {
      const [entries, keys, values] = [map.iterator(), map.keys(), map.values()];
      map.clear();
      expect([...keys]).toEqual([-1, 2, 10, 256]);
      expect([...values].map(({ n }) => n)).toEqual([-1, 2, 10, 256]);
      expect(entries.next().value).toEqual([-1, { n: -1 }]);
    });
    expect(tester.peekMapState('map', 'a').size).toBe(0);
  });

  test('stops existing with its last entry', () => {
    const { run } = start();
    const read = ({ map }) => [map.exists(), map.containsKey(0), map.getValue(0)];
    run('a', ({ map }) => [map.updateValue(0, { n: 1 }), map.removeKey(7)]);
    expect(run('a', read)).toEqual([true, true, { n: 1 }]);
    run('a', ({ map }) => map.removeKey(0));
    expect(run('a', read)).toEqual([false, false, undefined]);
  });

  test.each([
    ['decimal(4,1)', [10, '9.04', '-2', '9.0'], ['-2.0', '9.0', '10.0']],
    ['timestamp', [new Date(5), 5, '1970-01-01T00:00:00Z'], [new Date(0), new Date(5)]],
    [
      'b int, a int',
      [{ a: 1, b: 2 }, [2, 1], { b: 1, a: 9 }],
      [
        { b: 1, a: 9 },
        { b: 2, a: 1 },
      ],
    ],
    ['double', [NaN, 1, NaN, -Infinity], [-Infinity, 1, NaN]],
    [
      'binary',
      [Uint8Array.of(200), Buffer.of(200), Uint8Array.of(3)],
      [Uint8Array.of(3), Uint8Array.of(200)],
    ],
    [
      'string',
      ['😀', '\uffff', '__proto__', '\0[', 'constructor'],
      ['\0[', '__proto__', 'constructor', '\uffff', '😀'],
    ],
  ])('keys of type %s compare and sort by value', (schema, written, expected) => {
    const { tester, run } = harness((handle) => handle.getMapState('map', schema, 'int'));
    run('a', (map) => written.forEach((key) => map.updateValue(key, 1)));
    expect([...tester.peekMapState('map', 'a').keys()]).toEqual(expected);
  });
});

test.each([null, undefined])('%s is refused wherever Spark refuses null', (nothing) => {
  start().run('a', ({ value, list, map }) => {
    for (const misuse of [
      () => value.update(nothing),
      () => list.appendValue(nothing),
      () => list.put(nothing),
      () => list.appendList(nothing),
      () => map.getValue(nothing),
      () => map.containsKey(nothing),
      () => map.removeKey(nothing),
      () => map.updateValue(nothing, { n: 1 }),
      () => map.updateValue(1, nothing),
    ]) {
      expectError(misuse, NULL_VALUE);
    }
  });
});

describe('setting state by hand', () => {
  test('replaces, and an empty collection clears', () => {
    const { tester, run } = start();
    tester.updateMapState('map', 'a', new Map([[1, { n: 1 }]]));
    tester.updateMapState('map', 'a', [[2, { n: 2 }]]);
    tester.updateListState('list', 'a', [1]);
    expect(tester.peekMapState('map', 'a')).toEqual(new Map([[2, { n: 2 }]]));
    tester.updateMapState('map', 'a', new Map());
    tester.updateListState('list', 'a', []);
    expect(run('a', ({ list, map }) => [list.exists(), map.exists()])).toEqual([false, false]);
  });

  test('takes a plain object for a map with string keys', () => {
    const { tester } = harness((handle) => handle.getMapState('map', 'string', 'int'));
    tester.updateMapState('map', 'a', { x: 1 });
    expect(tester.peekMapState('map', 'a')).toEqual(new Map([['x', 1]]));
  });

  test('keeps the old map if the new one does not fit', () => {
    const { tester } = start();
    tester.updateMapState('map', 'a', [[1, { n: 1 }]]);
    expectError(
      () =>
        tester.updateMapState('map', 'a', [
          [2, { n: 2 }],
          [3, { m: 3 }],
        ]),
      'FIELD_NOT_FOUND',
      'updateMapState()',
    );
    expectError(() => tester.updateMapState('map', 'a', [2]), 'INVALID_ARGUMENT', '[key, value]');
    expect(tester.peekMapState('map', 'a')).toEqual(new Map([[1, { n: 1 }]]));
  });

  test('deleteState clears one variable of one key', () => {
    const { tester } = start();
    for (const key of ['a', 'b']) tester.updateValueState('flag', key, true);
    tester.updateListState('list', 'a', [1]);
    tester.deleteState('flag', 'a');
    tester.deleteState('map', 'a');
    expect(['a', 'b'].map((key) => tester.peekValueState('flag', key))).toEqual([undefined, true]);
    expect(tester.peekListState('list', 'a')).toEqual([1]);
  });

  test('a mistyped name lists the known ones, and a wrong kind names the right method', () => {
    const { tester } = start();
    expectError(
      () => tester.peekValueState('valeu', 'a'),
      'STATE_NOT_EXISTS',
      "'value', 'flag', 'list', 'map'",
    );
    expectError(() => tester.deleteState('constructor', 'a'), 'STATE_NOT_EXISTS');
    expectError(() => tester.updateValueState('list', 'a', 1), 'WRONG_STATE_KIND', 'Use updateListState()');
  });
});

test('a map inside a state value reads back ascending, at any depth', () => {
  const { tester } = harness((handle) => handle.getValueState('v', 'maps array<map<int, int>>'));
  tester.updateValueState('v', 'k', { maps: [new Map([256, 1, -1, 2].map((key) => [key, 0]))] });
  expect([...tester.peekValueState('v', 'k').maps[0].keys()]).toEqual([-1, 1, 2, 256]);
});

test("a list's iterator goes on after a loop that was left early", () => {
  const { tester, run } = harness((handle) => handle.getListState('l', 'int'));
  tester.updateListState('l', 'k', [1, 2, 3]);
  const parts = run('k', (list) => {
    const elements = list.get();
    const [first] = elements;
    return [first, [...elements]];
  });
  expect(parts).toEqual([1, [2, 3]]);
});
