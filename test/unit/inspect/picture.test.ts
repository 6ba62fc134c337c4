import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { flatMapGroupsWithState, readStream, StreamTester, TwsTester } from 'tws-tester';
import { pictureOf } from '../../../src/inspect/picture/picture.js';
import { internalsOf } from '../../../src/testers/internals.js';
import { echo, jobOf } from '../../support/harness.js';
import { at, pictureAfter, row, SESSION_BATCHES, sessions } from './picture-support.js';

const marksOf = ({ lines, keys }) =>
  lines
    .flatMap(({ batch, key, marks }) => marks.map(({ time, fate }) => [batch, keys[key], time, fate]))
    .sort((a, b) => a[0] - b[0] || a[2] - b[2]);

/** Each as its kind, key, time, first batch, last batch and end. */
const spansOf = ({ spans, lines, keys }) =>
  spans.map(({ kind, key, time, from, to, cameDue }) => [
    kind,
    keys[key],
    time,
    lines[from]?.batch,
    lines[to]?.batch,
    to === undefined ? 'pending' : cameDue ? 'due' : 'cut',
  ]);

const source = (name) => readStream('k string, ts timestamp', name && { name });

describe.each([
  ['followed', true],
  ['taken from the history', false],
])('with rows %s', (_, follow) => {
  test('each row has its batch, key and time, and is late by the watermark of the batch before', () => {
    const { panels, batches } = pictureAfter(sessions, SESSION_BATCHES, { follow });
    expect(batches.map(({ watermark, lateWatermark }) => [watermark, lateWatermark])).toEqual([
      [0, 0],
      [at(0), 0],
      [at(50), at(0)],
      [at(50), at(50)],
    ]);
    expect(marksOf(panels[0])).toEqual([
      [0, 'a', at(0), undefined],
      [0, 'b', at(10), undefined],
      [1, 'b', at(5), undefined],
      [1, 'a', at(60), undefined],
      [2, 'c', at(-20), 'late'],
      [2, 'c', at(55), undefined],
    ]);
  });

  test('a row in overlapping windows is one mark, and is late only once all of them have closed', () => {
    const job = source()
      .withWatermark('ts', 0)
      .groupBy('k')
      .window('ts', '20 minutes', { slide: '10 minutes' })
      .agg({ n: 'count(*)' });
    const [panel] = pictureAfter(job, [[row('a', 15)], [], [row('a', 5), row('a', -5)]], { follow }).panels;
    expect(marksOf(panel)).toEqual([
      [0, 'a', at(15), undefined],
      [2, 'a', at(-5), 'late'],
      [2, 'a', at(5), undefined],
    ]);
    expect(panel.spans.map(({ start, time }) => [start, time])).toEqual([
      [at(0), at(20)],
      [at(10), at(30)],
    ]);
  });

  test('a dedupe marks its duplicates, and holds a key until the watermark evicts it', () => {
    const job = source().withWatermark('ts', '10 minutes').dropDuplicatesWithinWatermark('k');
    const batches = [[row('a', 0), row('a', 1)], [row('a', 20)], []];
    const [panel] = pictureAfter(job, batches, { follow }).panels;
    expect(marksOf(panel).map((mark) => mark[3])).toEqual([undefined, 'duplicate', 'duplicate']);
    expect(spansOf(panel)).toEqual([['kept', 'a', at(10), 0, 2, 'due']]);
  });
});

describe('what waits for a time', () => {
  test('a timer runs from where it was set to where it fired or was deleted, through being set again', () => {
    const [panel] = pictureAfter(sessions, SESSION_BATCHES).panels;
    expect(spansOf(panel)).toEqual([
      ['timer', 'a', at(30), 0, 1, 'cut'],
      ['timer', 'b', at(40), 0, 2, 'due'],
      ['timer', 'a', at(90), 1, undefined, 'pending'],
      ['timer', 'c', at(85), 2, undefined, 'pending'],
    ]);
    expect(panel.lines.filter(({ emitted }) => emitted > 0)).toMatchObject([
      { batch: 2, due: at(40), output: [[['end', '09:40']]] },
    ]);
  });

  test('timers from before the history or a checkpoint have no beginning', () => {
    const before = new StreamTester(sessions);
    for (const rows of SESSION_BATCHES.slice(0, 2)) before.batch(rows);
    for (const picture of [
      pictureAfter(sessions, SESSION_BATCHES, { history: 1 }),
      pictureAfter(sessions, SESSION_BATCHES.slice(2), { checkpoint: before.checkpoint() }),
    ]) {
      expect(picture.batches.map(({ id }) => id)).toEqual([2, 3]);
      expect(spansOf(picture.panels[0]).sort()).toEqual([
        ['timer', 'a', at(90), undefined, undefined, 'pending'],
        ['timer', 'b', at(40), undefined, 2, 'due'],
        ['timer', 'c', at(85), 2, undefined, 'pending'],
      ]);
    }
  });

  test('whatever the rows, the timers that fired and those that wait are those of the tester', () => {
    const rows = fc.array(fc.tuple(fc.constantFrom('a', 'b', 'c'), fc.nat(150)), { maxLength: 4 });
    fc.assert(
      fc.property(fc.array(rows, { maxLength: 8 }), (batches) => {
        const stream = new StreamTester(sessions);
        const fired = batches.flatMap((batch, id) =>
          stream.batch(batch.map(([key, minutes]) => row(key, minutes))).map(({ k, end }) => [k, +end, id]),
        );
        const pending = [...'abc'].flatMap((key) =>
          stream.peekTimers(key).map((time) => [key, time, undefined]),
        );
        const drawn = spansOf(pictureOf(internalsOf(stream)).panels[0]).filter((span) => span[5] !== 'cut');
        expect(drawn.map(([, key, time, , to]) => [key, time, to]).sort()).toEqual(
          [...fired, ...pending].sort(),
        );
      }),
      { seed: 1 },
    );
  });

  test('a write renews a TTL, and the entries of a map that expire together are one span', () => {
    const job = jobOf((handle) => handle.getMapState('map', 'string', 'int', { ttl: 100 }), {
      timeMode: 'ProcessingTime',
    });
    const write =
      (processingTime, ...entries) =>
      (stream) =>
        stream.batch([{ k: 'a', act: (map) => entries.forEach((entry) => map.updateValue(entry, 1)) }], {
          processingTime,
        });
    const [panel] = pictureAfter(job, [
      write(0, 'x', 'y'),
      write(10, 'x'),
      write(20, 'x'),
      write(100),
    ]).panels;
    expect(panel.axis).toBe('processingTime');
    expect(marksOf(panel).map((mark) => mark[2])).toEqual([0, 10, 20, 100]);
    expect(spansOf(panel)).toEqual([
      ['ttl', 'a', 100, 0, 3, 'due'],
      ['ttl', 'a', 110, 1, 2, 'cut'],
      ['ttl', 'a', 120, 2, undefined, 'pending'],
    ]);
  });

  test("a group function's timeout is a timer", () => {
    const job = flatMapGroupsWithState({
      groupBy: 'k',
      timeoutConf: 'ProcessingTimeTimeout',
      stateStructType: 'n int',
      outputStructType: 'k string',
      func(_key, _rows, state) {
        if (!state.hasTimedOut) state.setTimeoutDuration(50);
        return [];
      },
    });
    const batches = [
      [{ k: 'a' }],
      (stream) => stream.advanceProcessingTime(50),
      (stream) => stream.advanceProcessingTime(1),
    ];
    expect(spansOf(pictureAfter(job, batches).panels[0])).toEqual([['timer', 'a', 50, 0, 2, 'due']]);
  });

  test('without a clock, state runs from its first write until it is cleared', () => {
    const job = jobOf((handle) => handle.getValueState('n', 'int'));
    const acts = [(n) => n.update(1), (n) => n.update(2), (n) => n.clear(), (n) => n.update(3)];
    const [panel] = pictureAfter(
      job,
      acts.map((act) => [{ k: 'a', act }]),
    ).panels;
    expect(panel.axis).toBe('batches');
    expect(panel.lines.map(({ state }) => state)).toEqual(['n: 1', 'n: 2', 'n: none', 'n: 3']);
    expect(spansOf(panel)).toEqual([
      ['state', 'a', 0, 0, 2, 'cut'],
      ['state', 'a', 0, 3, undefined, 'pending'],
    ]);
  });
});

describe('a whole query', () => {
  const job = source('web')
    .withWatermark('ts', '5 minutes')
    .union(source('shop').withWatermark('ts', '1 minute'))
    .filter(({ k }) => k !== 'heartbeat')
    .dropDuplicates(['k', 'ts'])
    .groupBy('k')
    .window('ts', '1 hour')
    .agg({ n: 'count(*)' });
  const placesOf = ({ lines }) =>
    lines
      .flatMap(({ marks }) =>
        marks.map(({ place, fate }) => `${place.source} ${place.batch} ${place.index} ${fate ?? 'kept'}`),
      )
      .sort();

  test('a row keeps its source, batch and index through steps and a dedupe, even if it is given twice', () => {
    const twice = row('a', 20);
    const { panels } = pictureAfter(job, [
      { web: [row('b', 10), twice, twice], shop: [row('heartbeat', 30)] },
    ]);
    expect(panels.map(({ operator, method }) => [operator, method])).toEqual([
      [1, 'dropDuplicates'],
      [0, 'window'],
    ]);
    expect(placesOf(panels[0])).toEqual([
      'shop 0 0 filtered',
      'web 0 0 kept',
      'web 0 1 kept',
      'web 0 2 duplicate',
    ]);
    expect(marksOf(panels[0])).toContainEqual([0, undefined, at(30), 'filtered']);
    expect(placesOf(panels[1])).toEqual(['web 0 0 kept', 'web 0 1 kept']);
  });

  test('each source has a watermark of its own', () => {
    const { watermarks, batches } = pictureAfter(job, [{ web: [row('a', 20)] }, { shop: [row('a', 10)] }]);
    expect(watermarks).toEqual([
      { source: 'web', delayMs: 300_000 },
      { source: 'shop', delayMs: 60_000 },
    ]);
    expect(batches.map(({ watermark, ownWatermarks }) => [watermark, ...ownWatermarks])).toEqual([
      [0, 0, 0],
      [0, at(15), 0],
      [at(9), at(15), at(9)],
    ]);
  });

  test('a batch that fails leaves no row behind, whether or not it is tried again', () => {
    const fail = (stream) => expect(() => stream.batch({ web: [row('x', 1)], shop: [{ k: 1 }] })).toThrow();
    const { panels } = pictureAfter(job, [fail, { shop: [row('a', 2)] }, fail]);
    expect(placesOf(panels[0])).toEqual(['shop 0 0 kept']);
  });
});

test('under TwsTester, times come from the extractor, and the watermark itself is the line for late rows', () => {
  const tester = new TwsTester(echo, { timeMode: 'EventTime', eventTimeExtractor: (time) => time });
  tester.setWatermark(10);
  tester.test(1, [10, 11]);
  tester.test('1', [null]);
  const { panels, batches } = pictureOf(internalsOf(tester));
  expect(batches.map(({ lateWatermark }) => lateWatermark)).toEqual([10, 10, 10, 10]);
  expect(marksOf(panels[0])).toEqual([
    [1, '1', 10, 'late'],
    [1, '1', 11, undefined],
    [2, '1 (2)', null, undefined],
  ]);
});
