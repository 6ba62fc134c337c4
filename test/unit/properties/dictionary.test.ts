// Each job throws only for values that random rows never have.
import { describe, expect, test } from 'vitest';
import { mapGroupsWithState, readStream, StatefulProcessor, transformWithState } from 'tws-tester';
import { checkJob } from 'tws-tester/fast-check';
import * as outside from './outside.js';
import { EVENT_REFUND, isInternal, Status } from './outside.js';
import { failureOf, keyedJob, rowsOf, shrunk } from './support.js';

function fail() {
  throw new Error('reached');
}

describe('a word in the text of a job is tried', () => {
  test.each([1, 2, 3])("a door that throws on 'UNLOCK' after 'LOCK', 'OPEN', under seed %d", (seed) => {
    const door = keyedJob(
      'action string',
      function (_door, rows) {
        for (const { action } of rows) {
          const state = this.state.door.get();
          if (action === 'LOCK') this.state.door.update('locked');
          else if (action === 'OPEN' && state === 'locked') this.state.door.update('forced');
          else if (action === 'UNLOCK' && state === 'forced') fail();
          else this.state.door.clear();
        }
      },
      { state: { door: { value: 'string' } } },
    );
    expect(shrunk(door, 'action', { seed })).toEqual(['LOCK', 'OPEN', 'UNLOCK']);
  });

  const ofClass = (processor) =>
    transformWithState({ processor, groupBy: 'k', inputStructType: 'k string, word string' });

  test('in a private method of a base class', () => {
    class Base extends StatefulProcessor {
      init() {}
      handleInputRows(_key, rows) {
        for (const { word } of rows) this.#look(word);
      }
      #look(text) {
        switch (text) {
          case "it's\tzq":
            fail();
        }
      }
    }
    class Derived extends Base {}
    expect(
      shrunk(
        ofClass(() => new Derived()),
        'word',
      ),
    ).toEqual(["it's\tzq"]);
  });

  test('in the settings that a processor was given', () => {
    const settings = { stop: ['z', 'q', '9'].join('') };
    class Stopper {
      constructor(private settings) {}
      init() {}
      handleInputRows(_key, rows) {
        for (const { word } of rows) if (word === this.settings.stop) fail();
      }
    }
    expect(
      shrunk(
        ofClass(() => new Stopper(settings)),
        'word',
      ),
    ).toEqual(['zq9']);
  });

  test('in a group function', () => {
    const job = mapGroupsWithState({
      groupBy: 'k',
      inputStructType: 'k string, word string',
      stateStructType: 'int',
      func: (k, rows) => ([...rows].some(({ word }) => word === 'zq') ? fail() : { k }),
    });
    expect(shrunk(job, 'word')).toEqual(['zq']);
  });

  test('in the steps of a query, for each of its sources', () => {
    const source = (name) => readStream('user string, kind string, cents int', { name });
    const job = source('web')
      .filter(({ kind }) => kind === 'order')
      .union(source('shop').filter(({ kind, cents }) => kind === 'sale' && cents === 4321))
      .groupBy('user')
      .flatMapGroupsWithState({
        stateStructType: 'string',
        outputStructType: 'user string',
        func(_user, rows, state) {
          for (const { kind } of rows) {
            if (state.exists && state.get() !== kind) fail();
            state.update(kind);
          }
        },
      });
    const { batches } = failureOf(job);
    expect(batches.flatMap(({ rows }) => rows.web)).toMatchObject([{ kind: 'order' }]);
    expect(batches.flatMap(({ rows }) => rows.shop)).toMatchObject([{ kind: 'sale', cents: 4321 }]);
  });

  test('for a key, a field of a struct and the elements of an array', () => {
    const job = keyedJob('order struct<state: string, tags: array<string>>', (k, rows) => {
      for (const { order } of rows)
        if (k === 'root' && order.state === 'void' && order.tags[0] === 'gift') fail();
    });
    expect(rowsOf(failureOf(job))).toEqual([{ k: 'root', order: { state: 'void', tags: ['gift'] } }]);
  });

  test('inside the JSON messages that a query parses', () => {
    const parse = (text) => {
      try {
        return [JSON.parse(text)].filter((message) => message?.kind);
      } catch {
        return [];
      }
    };
    const job = readStream('value string')
      .flatMap(({ value }) => parse(value), 'kind string, ts timestamp')
      .filter(({ kind, ts }) => kind === 'zq' && ts && fail());
    expect(shrunk(job, 'value').map((text) => JSON.parse(text))).toEqual([
      { kind: 'zq', ts: '1970-01-01T00:00:01.000Z' },
    ]);
  });
});

test.each([
  ['the number itself', 'int', (_, rows) => [...rows].some(({ n }) => n === 4711) && fail(), 4711],
  [
    'the next one',
    'long',
    (_, rows) => [...rows].some(({ n }) => n > 70_000 && n % 70_000 < 2) && fail(),
    70_001,
  ],
  ['a product', 'long', (_, rows) => [...rows].some(({ n }) => n === 3 * 1024 * 1024) && fail(), 3_145_728],
  ['a negative one', 'double', (_, rows) => [...rows].some(({ n }) => n === -273.5) && fail(), -273.5],
  ['a decimal', 'decimal(8,2)', (_, rows) => [...rows].some(({ n }) => +n === 999.99) && fail(), '999.99'],
])('a number in the text of a job is tried: %s', (_name, type, check, expected) => {
  const job = mapGroupsWithState({
    groupBy: 'k',
    inputStructType: `k string, n ${type}`,
    stateStructType: 'int',
    func: check,
  });
  expect(shrunk(job, 'n')).toEqual([expected]);
});

describe('what a job imports is learnt', () => {
  const filtering = (type, isReached) =>
    readStream(`v ${type}`)
      .withColumn('isReached', 'boolean', isReached)
      .filter((row) => row.isReached && fail());

  test.each([
    ["from an enum's name", ({ v }) => v === Status.OnHold, 'on-hold'],
    ["from a constant's name", ({ v }) => v === EVENT_REFUND, 'REFUND'],
    ["from a field's name", ({ v }) => v === outside.kinds.chargeBack, 'CHARGE_BACK'],
    ['from a Set', ({ v }) => outside.BANNED.has(v), 'zq-17'],
    ['from a Map', ({ v }) => outside.RATES.get(v) === 2, 'qq9'],
    ['from an object', ({ v }) => outside.FEES[v] === 2, 'xk7'],
    ['from a list of rows', ({ v }) => outside.TARIFFS.some(({ plan }) => plan === v), 'jx-plus'],
    ['from a helper', ({ v }) => isInternal(v), expect.stringMatching(/^\/_zq\//)],
    ['from a pattern', ({ v }) => outside.SKU.test(v), expect.stringMatching(outside.SKU)],
  ])('%s', (_name, isReached, expected) => {
    expect(shrunk(filtering('string', isReached), 'v')).toEqual([expected]);
  });

  test('from a list of numbers', () => {
    expect(
      shrunk(
        filtering('int', ({ v }) => outside.RETRIED.indexOf(v) === 1),
        'v',
      ),
    ).toEqual([429]);
  });

  test('from a table of transitions, one state after the other', () => {
    const job = keyedJob(
      'event string',
      function (_key, rows) {
        for (const { event } of rows) {
          const from = this.state.at.get() ?? 'start';
          this.state.at.update(outside.NEXT[from][event] ?? from);
        }
      },
      { state: { at: { value: 'string' } } },
    );
    expect(shrunk(job, 'event').slice(0, 2)).toEqual(['kx', 'vz']);
  });

  test('from where its answer to a number changes', () => {
    const job = readStream('cents int').filter(({ cents }) => cents >= outside.CEILING);
    const reference = (rows) => rows.filter(({ cents }) => cents > outside.CEILING);
    expect(shrunk(job, 'cents', { reference })).toEqual([7350]);
  });

  test('from where its answer to a gap in time changes', () => {
    const job = keyedJob(
      'ts timestamp',
      function* (k, rows) {
        for (const { ts } of rows) {
          const gap = ts - (this.state.last.get() ?? ts);
          if (gap > outside.GRACE) yield { k };
          else if (gap === outside.GRACE) this.state.last.update(null);
          this.state.last.update(ts);
        }
      },
      { state: { last: { value: 'timestamp' } } },
    );
    const [first, second] = shrunk(job, 'ts');
    expect(second - first).toBe(outside.GRACE);
  });

  test("and JavaScript's own methods are as they were afterwards", () => {
    const methods = () => [
      Map.prototype.get,
      String.prototype.split,
      JSON.parse,
      Reflect.ownKeys(Object.prototype),
    ];
    const before = methods();
    failureOf(filtering('string', ({ v }) => outside.BANNED.has(v) || v.length > 0));
    expect(methods()).toEqual(before);
  });
});

test('a fraction in a job does not make its sums depend on their order', () => {
  const job = keyedJob(
    'celsius double',
    function (_key, rows) {
      for (const { celsius } of rows)
        if (celsius > 0.1 && celsius < 37.3) this.state.sum.update((this.state.sum.get() ?? 0) + celsius);
    },
    { state: { sum: { value: 'double' } } },
  );
  const options = { properties: ['order-invariant'], compare: 'state', seed: 1, numRuns: 40, onWarning() {} };
  expect(checkJob(job, options).variables.sum).toBeGreaterThan(0);
});
