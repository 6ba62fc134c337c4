import { expect, test } from 'vitest';
import { StreamTester } from 'tws-tester';
import { jobOf } from '../../support/harness.js';

const bytesOf = (text) => Buffer.byteLength(text);
const rowsOf = (count, act, first = 0) => Array.from({ length: count }, (_, k) => ({ k: first + k, act }));
const start = (options = {}) =>
  new StreamTester(
    jobOf((handle) => handle.getValueState('value', 'string'), { timeMode: 'ProcessingTime' }),
    options,
  );

test('of many keys, the page shows those that ran last and counts the rest', () => {
  const stream = start();
  for (let batch = 0; batch < 100; batch++)
    stream.batch(rowsOf(150, (value) => value.update('x'), 150 * batch));
  const timeline = stream.timeline();
  const html = timeline.toHTML();
  expect(bytesOf(html)).toBeLessThan(5e6);
  expect(html).toContain('14500 keys that ran longer ago');
  expect(html).toContain('<th scope="row">14999</th>');
  expect(String(timeline).split('\n')).toHaveLength(10_001);
  expect(String(timeline)).toMatch(/^Left out: 5000 earlier steps/);
});

test('keys that only wait for a timer count too, as do batches past the last 100', () => {
  const stream = start({ history: 120 });
  stream.batch(rowsOf(6000, (_, handle) => handle.registerTimer(1)));
  for (let batch = 0; batch < 120; batch++) stream.batch();
  const html = stream.timeline().toHTML();
  expect(bytesOf(html)).toBeLessThan(5e6);
  expect(html).toContain('20 earlier batches, 5500 keys');
});

test('few keys with long text, or with very many steps, are cut too', () => {
  const stream = start();
  const note = Object.fromEntries([...'abcdef'].map((name) => [name, '<語'.repeat(40)]));
  const setTimers = (_, handle) => {
    for (let timer = 0; timer < 30; timer++) handle.registerTimer(-timer);
    return note;
  };
  for (let batch = 0; batch < 100; batch++)
    stream.batch(rowsOf(12, setTimers).map((row) => ({ note, ...row })));
  const html = stream.timeline().toHTML();
  expect(bytesOf(html)).toBeLessThan(5e6);
  expect(html).toMatch(/\d+ earlier steps of the keys below/);
});

test('a picture that is full of long text leaves the page within its bound', () => {
  const stream = start();
  const note = Object.fromEntries([...'abcdefgh'].map((name) => ['&'.repeat(200) + name, '&'.repeat(200)]));
  const setTimers = (_, handle) => {
    for (let timer = 1; timer <= 20; timer++) handle.registerTimer(stream.processingTime + 50 * timer);
    return note;
  };
  const rows = Array.from({ length: 100 }, (_, index) => ({
    ...note,
    k: '&'.repeat(200) + (index % 10),
    act: setTimers,
  }));
  for (let batch = 0; batch < 30; batch++) stream.batch(rows, { processingTime: batch });
  const html = stream.timeline().toHTML();
  expect(bytesOf(html)).toBeLessThan(5e6);
  expect(html).toMatch(/Left out: \d+ earlier batches, \d+ timers/);
});
