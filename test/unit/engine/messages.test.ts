// Errors of jobs, writers and stateless functions have to name the row, the key or the option at fault.
import { expect, test } from 'vitest';
import {
  applyInPandas,
  applyInPandasWithState,
  cogroup,
  flatMapGroupsWithState,
  Row,
  StreamTester,
} from 'tws-tester';
import { errorOf, jobOf } from '../../support/harness.js';

const streamOf = (options, settings?) => new StreamTester(jobOf(undefined, options), settings);
const groups = { groupBy: 'k', stateStructType: 'int', outputStructType: 'n int', func() {} };
const calling = (func, options = {}) =>
  new StreamTester(applyInPandasWithState({ ...groups, func, ...options }));
const stateless = { groupBy: 'k', outputStructType: 'n int', func: () => ({}) };
const watermark = { column: 'ts', delay: 0 };
const A = [{ k: 'a' }];

test.each([
  [
    /Row 1 of the batch, 7, does not fit inputStructType: the row is/,
    () => streamOf({ inputStructType: 'k string' }).batch([...A, 7]),
  ],
  [
    /emitted for key 'a'.* does not fit outputStructType/,
    () => streamOf({ outputStructType: 'k int' }).batch(A),
  ],
  [
    /groupBy names the column 'j'.*Its columns: 'k'\./,
    () => streamOf({ groupBy: ['k', 'j'] }).batch([new Row({ k: 1 })]),
  ],
  [/groupBy names the column 'k'.*Its columns: none\./, () => streamOf({}).batch([new Row([1])])],
  [/groupBy names the column 'k'.*Its columns: none\./, () => streamOf({}).batch([7])],
  [
    /The key must be an array with one value for each of 'k', 'j'/,
    () => streamOf({ groupBy: ['k', 'j'] }).peekTimers(['a']),
  ],
  [/The key 7: column 'k'/, () => streamOf({ inputStructType: 'k string' }).peekTimers(7)],
  [/INVALID_KEY/, () => streamOf({ inputStructType: 'k string' }).peekTimers(undefined)],
  [
    /UNSUPPORTED_DATATYPE\] The grouping key has a smallint.*'avro'/,
    () => streamOf({ inputStructType: 'k smallint' }, { stateEncoding: 'avro' }),
  ],
  [
    /eventTimeColumnName names the column 'at'/,
    () => streamOf({ watermark, eventTimeColumnName: 'at' }).batch([{ k: 'a', ts: 5 }]),
  ],
  [
    /has the time 0 in column 'ts'.*the watermark 0 are late/,
    () => streamOf({ watermark, eventTimeColumnName: 'ts' }).batch([{ k: 'a', ts: 0 }]),
  ],
  [/foreach\(\) must be a function, or an object/, () => streamOf({}).foreach(7)],
  [/writer's open is not a function/, () => streamOf({}).foreach({ open: true, process() {} })],
  [/foreachBatch\(\) must be a function/, () => streamOf({}).foreachBatch({})],

  [/A frame that func emitted for key 'a', in its row 1/, () => calling(() => [{ n: [1, 'x'] }]).batch(A)],
  [
    /update\(\) on state 'state' for key 'a': the value is/,
    () => calling((_key, _frames, state) => state.update('x')).batch(A),
  ],
  [/get\(\) on state 'state' for key 'a'/, () => calling((_key, _frames, state) => state.get()).batch(A)],
  [/schema of state 'state' has the type char/, () => calling(() => {}, { stateStructType: 'char(1)' })],
  [
    /UNSUPPORTED_OPERATION\] Spark cannot run flatMapGroupsWithState under/,
    () => new StreamTester(flatMapGroupsWithState(groups), { stateEncoding: 'avro' }),
  ],

  [/applyInPandas has no option/, () => applyInPandas(A, { ...stateless, extra: 1 })],
  [/Row 0 of the data,/, () => applyInPandas(A, { ...stateless, inputStructType: 'k int' })],
  [/\] func must be a function/, () => applyInPandas(A, { ...stateless, func: 7 })],
  [/\] func is async/, () => applyInPandas(A, { ...stateless, func: () => Promise.resolve({}) })],
  [
    /returned for key 'a'.*does not fit outputStructType/,
    () => applyInPandas(A, { ...stateless, func: () => ({ n: ['x'] }) }),
  ],
  [/cogroup has no option/, () => cogroup(A, A, { ...stateless, extra: 1 })],
  [
    /groupBy has no option 'rihgt'/,
    () => cogroup(A, A, { ...stateless, groupBy: { left: 'k', rihgt: 'k' } }),
  ],
  [
    /groupBy must be as many columns.*left: \['k'\]/,
    () => cogroup([], [], { ...stateless, groupBy: { left: 'k', right: ['k', 'j'] } }),
  ],
  [
    /left key is of int, int, and the right of int, bigint/,
    () =>
      cogroup([], [], {
        ...stateless,
        groupBy: ['k', 'j'],
        leftStructType: 'k int, j int',
        rightStructType: 'k int, j long',
      }),
  ],
])('%s', (words, action) => {
  expect(errorOf(action).message).toMatch(words);
});
