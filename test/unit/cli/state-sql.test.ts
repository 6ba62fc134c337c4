import { expect, test, vi } from 'vitest';
import { readStream, StreamTester, transformWithState, withBigInt } from 'tws-tester';
import type { StatefulProcessorHandle } from 'tws-tester';
import { cli, expectFailure, file, lines, near, parseLines } from './support.js';

const saved = (stream: Pick<StreamTester, 'checkpoint'>) =>
  file('s.json', JSON.stringify(stream.checkpoint()));

async function sql(path: string, text: string) {
  const { code, stdout, stderr } = await cli(['state', path, '--sql', text, '--format', 'jsonl']);
  expect(code, stderr).toBe(0);
  return parseLines(stdout);
}

function streamOf(users: unknown[], write: (handle: StatefulProcessorHandle) => () => void, partitions = 1) {
  let onRows: () => void;
  const processor = () => ({
    init: (handle: StatefulProcessorHandle) => void (onRows = write(handle)),
    handleInputRows: () => onRows(),
  });
  const job = transformWithState({ processor, groupBy: 'user', timeMode: 'ProcessingTime' });
  const stream = new StreamTester(job, { partitions });
  stream.batch(users.map((user) => ({ user })));
  return stream;
}

const allKinds = (handle: StatefulProcessorHandle) => {
  const last = handle.getValueState('last', 'page string, ms int');
  const recent = handle.getListState('recent', 'string');
  const seen = handle.getMapState('seen', 'string', 'long', { ttl: '1 hour' });
  return () => {
    last.update({ page: '/', ms: null });
    recent.put(['x', 'y']);
    seen.updateValue('k', 2);
    handle.registerTimer(5000);
  };
};

test("each variable is a view with the state reader's rows, and so are the timers", async () => {
  const stream = streamOf(['ada', 'bob', 'cy'], allKinds, 4);
  const path = saved(stream);
  for (const stateVarName of ['last', 'recent', 'seen'])
    expect(await sql(path, `from ${stateVarName}`)).toEqual(stream.readState({ stateVarName }));
  expect(await sql(path, 'from timers')).toEqual(stream.readState({ readRegisteredTimers: true }));
});

test('an empty variable has its columns, keys of mixed types are text, and a long keeps its digits', async () => {
  expect(await sql(saved(streamOf([], allKinds)), 'select count(value.page) n from last')).toEqual([
    { n: 0 },
  ]);
  const stream = streamOf([1, 'a'], (handle) => {
    const id = handle.getValueState('id', withBigInt('long'));
    return () => id.update(9007199254740993n);
  });
  const { stdout } = await cli([
    'state',
    saved(stream),
    '--sql',
    'select key.*, value.* from id',
    '--format',
    'csv',
  ]);
  expect(stdout).toBe(lines('user,value', '1,9007199254740993', 'a,9007199254740993'));
});

test('a file of format 1 can be queried, and the default is a table', async () => {
  const { stdout } = await cli([
    'state',
    near('samples/version-1.json'),
    '--sql',
    'select count(*) n from timers',
  ]);
  expect(stdout).toBe(lines('+---+', '|n  |', '+---+', '|2  |', '+---+'));
});

function threeOperators() {
  const rows = readStream('a int, b int').dropDuplicates(['a']).dropDuplicates(['b']);
  const stream = new StreamTester(rows.groupBy().agg({ n: 'count(*)' }).outputMode('Complete'));
  stream.batch([1, 2].map((a) => ({ a, b: 7 })));
  return saved(stream);
}

test('a name that two operators have gets the id, and a wrong name lists the views', async () => {
  const path = threeOperators();
  expect(await sql(path, 'select key.* from seen_2')).toEqual([{ a: 1 }, { a: 2 }]);
  expect(await sql(path, 'select value.count from aggregates')).toEqual([{ count: 1 }]);
  const result = await cli(['state', path, '--sql', 'from seen']);
  expectFailure(result, 2, 'aggregates, of operator 0', 'seen_1, of operator 1 (dedupe): key struct<b:int>');
});

test('without --sql, every operator is shown, or that there is none', async () => {
  const text = (await cli(['state', threeOperators()])).stdout.replace(/^(\+[-+]+)?\n/gm, '');
  expect(text).toContain(
    lines('Operator 0: stateStoreSave', "ValueState 'aggregates': 1 key", '|count|', '|1    |'),
  );
  expect(text).toContain(lines('Operator 2: dedupe', "ValueState 'seen': 2 keys", '|a  |', '|1  |', '|2  |'));
  const stateless = saved(new StreamTester(readStream('a int')));
  expect((await cli(['state', stateless])).stdout).toContain('Operators:       none');
  expectFailure(await cli(['state', stateless, '--sql', 'from timers']), 2, 'no views');
  expectFailure(await cli(['state', stateless, '--format', 'csv']), 2, 'Add --sql');
});

test('without DuckDB, the message says what to install', async () => {
  vi.doMock('@duckdb/node-api', () => {
    throw new Error('Cannot find package');
  });
  const result = await cli(['state', threeOperators(), '--sql', 'select 1']);
  vi.doUnmock('@duckdb/node-api');
  expectFailure(result, 4, 'npm install --save-dev @duckdb/node-api');
});
