import { expect, test } from 'vitest';
import { TwsTester } from 'tws-tester';
import { WordFrequencies } from './word-frequencies.js';

const start = () => new TwsTester(new WordFrequencies(), { timeMode: 'ProcessingTime' });

test('only the words that were used are emitted, with their totals', () => {
  const tester = start();
  tester.test('news', [{ text: 'Rain, rain' }, { text: 'and sun' }]);
  expect(tester.test('news', [{ text: 'rain' }])).toEqual([{ channel: 'news', word: 'rain', count: 3 }]);
});

test('each word has its own hour', () => {
  const tester = start();
  tester.test('news', [{ text: 'rain sun' }]);
  tester.advanceProcessingTime('30 minutes');
  tester.test('news', [{ text: 'sun' }]);
  tester.advanceProcessingTime('30 minutes');
  expect(tester.peekMapState('counts', 'news')).toEqual(new Map([['sun', 2]]));
});
