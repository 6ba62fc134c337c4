import { expect, test } from 'vitest';
import { TwsTester } from 'tws-tester';
import { TopK } from './top-k.js';

const score = (player: string, points: number) => ({ player, points });

test('a better score pushes the worst one out', () => {
  const tester = new TwsTester(new TopK(2));
  tester.updateListState('best', 'chess', [score('ada', 30), score('bo', 10)]);

  expect(tester.test('chess', [score('cy', 20)])).toEqual([
    { game: 'chess', rank: 1, player: 'ada', points: 30 },
    { game: 'chess', rank: 2, player: 'cy', points: 20 },
  ]);
});

test('state never holds more than k scores, and ties go by name', () => {
  const tester = new TwsTester(new TopK(2));
  tester.test('go', [score('cy', 5), score('bo', 5), score('ada', 5)]);
  expect(tester.peekListState('best', 'go')).toEqual([score('ada', 5), score('bo', 5)]);
});

test('a score that does not fit the schema is refused, and the ranking is kept', () => {
  const tester = new TwsTester(new TopK(2));
  tester.test('go', [score('ada', 5)]);
  expect(() => tester.test('go', [score('bo', 7.5)])).toThrow('field points of element 0 is 7.5');
  expect(tester.peekListState('best', 'go')).toEqual([score('ada', 5)]);
});
