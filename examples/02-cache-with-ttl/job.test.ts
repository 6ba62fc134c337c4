import { expect, test } from 'vitest';
import { StreamTester, TwsTester } from 'tws-tester';
import 'tws-tester/vitest';
import job, { priceCache } from './job.js';
import alwaysSaves from './mistake.js';

const quote = (version: number, cents: number | null) => ({ product: 'tea', version, cents });
const lookup = { product: 'tea', request: 'r1' };
const answer = (cents: number | null) => [{ product: 'tea', request: 'r1', cents }];
const start = () => new TwsTester(priceCache(), { timeMode: 'ProcessingTime' });

test('a price is served until exactly ten minutes after it came, however often it is read', () => {
  const tester = start();
  tester.test('tea', [quote(1, 250)]);

  tester.advanceProcessingTime('9 minutes 59.999 seconds');
  expect(tester.test('tea', [lookup])).toEqual(answer(250));
  tester.advanceProcessingTime(1);
  expect(tester.test('tea', [lookup])).toEqual(answer(null));
});

test('a newer quote gets ten minutes of its own', () => {
  const tester = start();
  tester.test('tea', [quote(1, 250)]);
  tester.advanceProcessingTime('6 minutes');
  tester.test('tea', [quote(2, 260)]);
  tester.advanceProcessingTime('6 minutes');

  expect(tester.test('tea', [lookup])).toEqual(answer(260));
});

test('an older, repeated or empty quote neither changes the price nor prolongs it', () => {
  const tester = start();
  tester.test('tea', [quote(2, 260)]);
  tester.advanceProcessingTime('6 minutes');

  expect(tester.test('tea', [quote(2, 260), quote(1, 250), quote(3, null), lookup])).toEqual(answer(260));
  tester.advanceProcessingTime('4 minutes');
  expect(tester.test('tea', [lookup])).toEqual(answer(null));
});

test('a lookup sees the newest quote of its batch, wherever that stands', () => {
  expect(new StreamTester(job).batch([lookup, quote(2, 260), quote(1, 250)])).toEqual(answer(260));
});

test('of two prices for one version the lower wins, in either order', () => {
  expect(start().test('tea', [quote(1, 250), quote(1, 240), lookup])).toEqual(answer(240));
  expect(start().test('tea', [quote(1, 240), quote(1, 250), lookup])).toEqual(answer(240));
});

test('a product that nobody mentions again leaves nothing behind', () => {
  const stream = new StreamTester(job);
  stream.batch([quote(1, 250)]);
  expect(stream).not.toBeDrained();

  stream.advanceProcessingTime('10 minutes');
  expect(stream).toBeDrained();
});

test('the usual mistake: saving state on every call keeps a popular price alive for ever', () => {
  const stream = new StreamTester(alwaysSaves);
  stream.batch([quote(1, 250)]);

  // A lookup every five minutes, and two hours later the price is still served.
  for (let lookups = 0; lookups < 24; lookups++) {
    stream.advanceProcessingTime('5 minutes');
    expect(stream.batch([lookup])).toEqual(answer(250));
  }
});
