// A query with each kind of node that calls Node.
import { readStream } from 'tws-tester';

let calls = 0;
function wordsOf({ line, at }) {
  const call = ++calls;
  return (line.match(/\w+/g) ?? []).map((word) => ({ word, ts: at, call }));
}

export default readStream('line string, at timestamp', { name: 'lines' })
  .flatMap(wordsOf, 'word string, ts timestamp, call int')
  .withWatermark('ts', '1 second')
  .filter(({ word }) => word !== 'the')
  .withColumn('word', 'string', ({ word, ts }) => `${word.toUpperCase()} at ${ts.getTime()}`)
  .select(['word', 'ts'])
  .dropDuplicatesWithinWatermark(['word'])
  .groupBy('word')
  .flatMapGroupsWithState({
    stateStructType: 'int',
    initialState: [['known', 7]],
    skipEmittingInitialStateKeys: true,
    outputStructType: 'word string, n int',
    func: (word, rows) => [{ word, n: [...rows].length }],
  })
  .groupBy('word')
  .transformWithState({
    outputStructType: 'n int',
    processor: () => ({ init() {}, handleInputRows: (_word, rows) => [{ n: [...rows].length }] }),
  });
