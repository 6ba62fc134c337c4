import { describe, expect, test } from 'vitest';
import { readStream, StreamTester, TwsTester } from 'tws-tester';
import { drawPicture } from '../../../src/inspect/picture/draw/draw.js';
import { echo } from '../../support/harness.js';
import { at, pictureAfter, row, SESSION_BATCHES, sessions } from './picture-support.js';

const picture = pictureAfter(sessions, SESSION_BATCHES);
const draw = (view = {}, of = picture) => drawPicture(of, { width: 800, ...view });

const textsOf = (svg) =>
  Array.from(svg.matchAll(/<text[^>]* x="([\d.]+)"[^>]*>([^<]*)/g), ([, x, text]) => ({ x: +x, text }));
const xOfLabel = (svg, label) => textsOf(svg).find(({ text }) => text === label).x;
const rowsOf = (svg) =>
  Array.from(
    svg.matchAll(
      /<g class="(row[^"]*)" data-source="" data-batch="(\d+)" data-index="(\d+)".*?d="M([\d.]+) ([\d.]+)/g,
    ),
    ([, classes, batch, index, x, y]) => ({
      id: `${batch}.${index}`,
      classes,
      x: +x,
      y: +y,
    }),
  );
const pointOfRow = (svg, id) => rowsOf(svg).find((each) => each.id === id);

describe('the time axis', () => {
  test('a row stands under the label of its time, and in proportion between labels', () => {
    const { svg } = draw();
    const [nine, ten] = [xOfLabel(svg, '09:00'), xOfLabel(svg, '10:00')];
    expect(ten - nine).toBeGreaterThan(250);
    for (const [id, minutes] of [
      ['0.0', 0],
      ['0.1', 10],
      ['1.0', 60],
      ['2.1', -20],
    ])
      expect(pointOfRow(svg, id).x).toBeCloseTo(nine + ((ten - nine) * minutes) / 60, 0);
  });

  test.each([
    ['in 1970', -at(0) / 60_000 + 1, '1970-01-01'],
    ['years ahead', 3 * 365 * 1440, '2029-03-01'],
  ])('a row %s does not squeeze the others, and is labelled with its day', (_, minutes, day) => {
    const { svg, locate } = draw(
      {},
      pictureAfter(sessions, [[row('a', 0), row('b', 60), row('c', minutes)]]),
    );
    expect(pointOfRow(svg, '0.1').x - pointOfRow(svg, '0.0').x).toBeGreaterThan(150);
    expect(textsOf(svg).some(({ text }) => text.startsWith(day))).toBe(true);
    expect(svg).toContain('time cut out');
    expect(locate(pointOfRow(svg, '0.2').x, 0).time).toBe(at(minutes));
  });

  test('the 0 that the watermark starts at cuts nothing out', () => {
    expect(draw().svg).not.toContain('time cut out');
  });

  test.each([Number.MAX_SAFE_INTEGER, -Number.MAX_SAFE_INTEGER, 8.64e15, -1e12, 0])(
    'a time of %d can be drawn',
    (time) => {
      for (const others of [[], [at(0), at(5)], [1, 2]]) {
        const tester = new TwsTester(echo, { timeMode: 'EventTime', eventTimeExtractor: (each) => each });
        tester.test('a', [time, ...others]);
        const html = tester.timeline().toHTML();
        expect(html).not.toMatch(/NaN|Infinity|undefined/);
        expect(html.match(/<g class="row /g)).toHaveLength(3 * (others.length + 1));
      }
    },
  );

  test('an earlier picture can hold it still', () => {
    const moved = pictureAfter(sessions, SESSION_BATCHES.with(2, [row('c', 200)]));
    const xOf = (view, of) => pointOfRow(draw(view, of).svg, '1.0').x;
    expect(xOf({}, moved)).not.toBe(xOf());
    expect(xOf({ axisOf: picture }, moved)).toBe(xOf());
  });
});

describe('dragging and stepping', () => {
  test.each([340, 800])('at a width of %d, the place of a mark gives back its batch and time', (width) => {
    const { svg, locate, pointOf, timeStep } = draw({ width });
    SESSION_BATCHES.forEach((rows, batch) =>
      rows.forEach(({ ts }, index) => {
        const { x, y } = pointOfRow(svg, `${batch}.${index}`);
        expect(locate(x, y)).toEqual({ operator: 0, axis: 'eventTime', batch, time: +ts });
        expect(pointOf({ operator: 0, batch, time: +ts }).x).toBeCloseTo(x, 0);
      }),
    );
    expect([60_000, 120_000, 300_000]).toContain(timeStep(0));
    expect([locate(0, -99).batch, locate(0, 9999).batch]).toEqual([0, 3]);
  });

  test('a step moves nothing, and a hidden future is neither focusable nor described', () => {
    const [whole, dimmed, hidden] = [draw(), draw({ step: 1 }), draw({ step: 1, future: 'hide' })];
    expect(rowsOf(dimmed.svg)).toEqual(rowsOf(whole.svg));
    expect(rowsOf(hidden.svg)).toEqual(rowsOf(whole.svg).filter(({ id }) => id < '2'));
    expect(hidden.height).toBe(whole.height);
    expect(hidden.description.at(-1)).toMatch(/^Batch 1,/);
    expect(hidden.svg).toContain('>watermark 09:00<');
  });

  test('only the selected row is marked so', () => {
    const { svg } = draw({ selected: { source: '', batch: 1, index: 1 } });
    expect(rowsOf(svg).filter(({ classes }) => classes.includes('selected'))).toMatchObject([{ id: '1.1' }]);
  });

  test('it grows toward a given height without passing it', () => {
    const [low, high] = [draw({ height: 1 }).height, draw({ height: 330 }).height];
    expect(high).toBeGreaterThan(low + 30);
    expect(high).toBeLessThanOrEqual(330);
  });
});

describe('what is left out', () => {
  const keys = Array.from({ length: 1000 }, (_, index) => `u${index}`);
  const crowd = pictureAfter(sessions, [
    keys.map((key) => row(key, 20)),
    [],
    [row('u500', 0), row('u1', 30)],
  ]);

  test('of a thousand keys, a few are drawn, that with a late row first, and the rest are counted', () => {
    const { svg, description } = draw({}, crowd);
    expect(crowd.panels[0].keys.slice(0, 2)).toEqual(['u500', 'u1']);
    expect(rowsOf(svg)).toHaveLength(6 + 2);
    expect(description[1]).toMatch(/Other keys: 994 rows\.$/);
    expect(description.at(-1)).toBe('Left out: 994 other keys.');
  });

  test('the view can name the keys', () => {
    const { svg, description } = draw({ keys: ['u999', 'nobody'] }, crowd);
    expect(rowsOf(svg).map(({ id }) => id)).toEqual(['0.999']);
    expect(description).toContain('Batch 2, watermark 09:10. Other keys: 2 rows, 1 late.');
  });

  test('of a long run, the end is drawn, or else the part with the step', () => {
    const long = pictureAfter(
      sessions,
      Array.from({ length: 300 }, (_, batch) => [row('a', batch)]),
      { history: 300 },
    );
    for (const step of [undefined, 0, 150]) {
      const { svg, description } = draw({ step }, long);
      const batches = rowsOf(svg).map(({ id }) => Math.floor(+id));
      expect(batches).toContain(step ?? 299);
      expect(batches.length).toBeLessThan(130);
      const counts = [
        [batches[0], 'earlier'],
        [299 - batches.at(-1), 'later'],
      ].filter(([count]) => count > 0);
      expect(description.at(-1)).toBe(
        `Left out: ${counts.map(([count, side]) => `${count} ${side} batches`).join(', ')}.`,
      );
    }
  });

  test('batches in which nothing happens share a band', () => {
    const { description } = draw({}, pictureAfter(sessions, [[row('a', 20)], ...Array(50).fill([])]));
    expect(description).toContain('Batches 2 to 50, watermark 09:10.');
  });

  test('keys past those that the picture has room for still leave a sample of their rows', () => {
    const rows = (name, minutes) => Array.from({ length: 1000 }, (_, index) => row(name + index, minutes));
    const { panels } = pictureAfter(sessions, [rows('a', 0), rows('b', 1), rows('c', 2)], {
      follow: false,
    });
    expect(panels[0].keyCount).toBe(3000);
    expect(panels[0].crowd[0]).toEqual(Array(100).fill({ time: at(0) }));
  });

  test('a timer that has neither end in view has its key named', () => {
    const { svg } = draw({}, pictureAfter(sessions, [[row('early', 20)], []], { history: 1 }));
    expect(textsOf(svg).map(({ text }) => text)).toContain('early');
  });

  test('one operator can be drawn alone, and a query without any says so', () => {
    const source = readStream('k string');
    const two = pictureAfter(source.dropDuplicates().dropDuplicates('k'), [[{ k: 'a' }]]);
    expect(draw({}, two).svg.match(/dropDuplicates #\d/g)).toEqual([
      'dropDuplicates #1',
      'dropDuplicates #0',
    ]);
    expect(draw({ operator: 0 }, two).svg.match(/dropDuplicates #\d/g)).toEqual(['dropDuplicates #0']);
    const none = draw({}, pictureAfter(source, [[{ k: 'a' }]]));
    expect(none.description).toEqual(['There is no stateful operator to draw.']);
    expect(none.locate(0, 0)).toBeUndefined();
  });
});

describe('in the page of timeline()', () => {
  const wordsOf = (timeline) =>
    Array.from(
      timeline
        .toHTML()
        .match(/<details>.*<\/details>/)[0]
        .matchAll(/<p>(.*?)<\/p>/g),
      ([, text]) => text,
    );

  test('it is told in words, for one key if asked, as it was when timeline() was called', () => {
    const stream = new StreamTester(sessions);
    for (const rows of SESSION_BATCHES) stream.batch(rows);
    const [b, c] = [stream.timeline({ key: 'b' }), stream.timeline({ key: 'c' })];
    stream.drain();
    expect(wordsOf(b)).toEqual([
      'Event time, 2026-03-02 UTC.',
      'Batch 0, watermark 0. Key b: row at 09:10 (k: b, ts: 09:10); timer for 09:40 set.',
      'Batch 1, watermark 09:00, late up to 0. Key b: row at 09:05 (k: b, ts: 09:05).',
      'Batch 2, watermark 09:50, late up to 09:00. Key b: timer for 09:40 fired; emitted (end: 09:40).',
      'Next batch, watermark 09:50.',
    ]);
    expect(wordsOf(c).at(-2)).toContain('row at 08:40, dropped as late');
    expect(wordsOf(c).at(-1)).toContain('Waiting: key c, timer for 10:25 pending.');
  });

  test('a key with more rows than the history keeps has their count', () => {
    const stream = new StreamTester(sessions);
    stream.batch(Array.from({ length: 25 }, (_, minutes) => row('a', minutes)));
    expect(stream.timeline().toHTML()).toContain('>25 rows</text>');
  });
});
